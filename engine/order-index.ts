const SMALLEST = 64;

/**
 * A map from text to things that carry it as their `id`, with its `hashOf`. Orders come and go by the million, and with a `Map` finding
 * them was most of a command's cost: it reads every key on a chain and rebuilds itself to be rid of deleted ones. This
 * keeps the hashes side by side, probes them in a row, and closes each gap at once.
 */
export class OrderIndex<Item extends { readonly id: string; readonly hash: number }> {
  size = 0;
  /** 0 marks a free slot. */
  private hashes = new Int32Array(SMALLEST);
  private items = new Array<Item | undefined>(SMALLEST).fill(undefined);

  get(id: string, hash = hashOf(id)): Item | undefined {
    const { hashes, items } = this;
    const mask = hashes.length - 1;
    for (let slot = hash & mask; hashes[slot] !== 0; slot = (slot + 1) & mask) {
      if (hashes[slot] === hash && items[slot]?.id === id) return items[slot];
    }
    return undefined;
  }

  /** The id must not be in the table. */
  add(item: Item): void {
    if (++this.size * 2 > this.hashes.length) this.resize(this.hashes.length * 2);
    this.place(item.hash, item);
  }

  remove(item: Item): void {
    const { hashes, items } = this;
    const mask = hashes.length - 1;
    let gap = item.hash & mask;
    for (; items[gap] !== item; gap = (gap + 1) & mask) {
      if (hashes[gap] === 0) throw new Error(`Engine invariant broken: ${item.id} is missing from its table`);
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

  /** In no useful order. */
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
