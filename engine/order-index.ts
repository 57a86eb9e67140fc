const SHARD_BITS = 4;
const SMALLEST = 16;

interface Indexed {
  readonly id: string;
  /** `hashOf(id)`. */
  readonly hash: number;
}

/**
 * Resting orders by id. With a `Map`, finding them was most of a command's cost: it reads every key on a chain, and
 * rebuilds itself to be rid of deleted ones. The index is split into shards so that no command waits for all of it to
 * be resized.
 */
export class OrderIndex<Item extends Indexed> {
  private readonly shards = new Array<Shard<Item> | undefined>(2 ** SHARD_BITS).fill(undefined);

  get(id: string, hash = hashOf(id)): Item | undefined {
    return this.shards[shardOf(hash)]?.get(id, hash);
  }

  /** The id must not be in the index. */
  add(item: Item): void {
    this.shardFor(item).add(item);
  }

  remove(item: Item): void {
    this.shardFor(item).remove(item);
  }

  /** In no useful order. */
  values(): Item[] {
    return ([] as Item[]).concat(...this.shards.map((shard) => shard?.values() ?? []));
  }

  private shardFor({ hash }: Item): Shard<Item> {
    const at = shardOf(hash);
    this.shards[at] ??= new Shard();
    return this.shards[at];
  }
}

/** The high bits pick the shard, and the low bits the slot in it. */
function shardOf(hash: number): number {
  return hash >>> (32 - SHARD_BITS);
}

/** A hash table with linear probing, which closes the gap at each removal. */
class Shard<Item extends Indexed> {
  private size = 0;
  /** 0 marks a free slot. */
  private hashes = new Int32Array(SMALLEST);
  private items = new Array<Item | undefined>(SMALLEST).fill(undefined);

  get(id: string, hash: number): Item | undefined {
    const { hashes, items } = this;
    const mask = hashes.length - 1;
    for (let slot = hash & mask; hashes[slot] !== 0; slot = (slot + 1) & mask) {
      if (hashes[slot] === hash && items[slot]?.id === id) return items[slot];
    }
    return undefined;
  }

  add(item: Item): void {
    if (++this.size * 2 > this.hashes.length) this.resize(this.hashes.length * 2);
    this.place(item.hash, item);
  }

  remove(item: Item): void {
    const { hashes, items } = this;
    const mask = hashes.length - 1;
    let gap = item.hash & mask;
    for (; items[gap] !== item; gap = (gap + 1) & mask) {
      if (hashes[gap] === 0) throw new Error(`Engine invariant broken: ${item.id} is missing from the order index`);
    }
    // Pull back each later item that the gap would cut off from its own slot.
    for (let slot = (gap + 1) & mask; hashes[slot] !== 0; slot = (slot + 1) & mask) {
      const hash = hashes[slot] as number;
      if (((slot - hash) & mask) < ((slot - gap) & mask)) continue;
      hashes[gap] = hash;
      items[gap] = items[slot];
      gap = slot;
    }
    hashes[gap] = 0;
    items[gap] = undefined;
    if (--this.size * 16 < hashes.length && hashes.length > SMALLEST) this.resize(hashes.length / 2);
  }

  values(): Item[] {
    return this.items.filter((item) => item !== undefined);
  }

  private place(hash: number, item: Item): void {
    const { hashes } = this;
    const mask = hashes.length - 1;
    let slot = hash & mask;
    while (hashes[slot] !== 0) slot = (slot + 1) & mask;
    hashes[slot] = hash;
    this.items[slot] = item;
  }

  private resize(slots: number): void {
    const { hashes, items } = this;
    this.hashes = new Int32Array(slots);
    this.items = new Array<Item | undefined>(slots).fill(undefined);
    items.forEach((item, slot) => {
      if (item !== undefined) this.place(hashes[slot] as number, item);
    });
  }
}

/** FNV-1a, with its high bits folded into the low ones that pick a slot. Never 0. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15) || 1;
}
