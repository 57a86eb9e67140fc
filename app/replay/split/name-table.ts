const SLOT = 3;
const MAX_LOAD = 0.7;

/**
 * A symbol's number for each of some names: symbols, or order ids. A day has millions of ids, so this keeps a 64-bit
 * hash of each and not its text. Two names that hash alike only get their symbols played together without need.
 */
export class NameTable {
  /** Open addressing. A slot is two halves of a hash and a symbol's number, which is 0 while the slot is free. */
  #slots = new Int32Array(SLOT * 1024);
  #count = 0;
  #low = 0;
  #high = 0;

  /** 0 for a name that is not known. */
  get(name: string): number {
    this.#hash(name);
    return this.#slots[find(this.#slots, this.#low, this.#high) + 2] as number;
  }

  set(name: string, symbol: number): void {
    if (this.#count * SLOT > this.#slots.length * MAX_LOAD) this.#grow();
    this.#hash(name);
    const at = find(this.#slots, this.#low, this.#high);
    if (this.#slots[at + 2] === 0) this.#count++;
    fill(this.#slots, at, this.#low, this.#high, symbol);
  }

  /** Plain data, for `absorb`. */
  get slots(): Int32Array {
    return this.#slots;
  }

  /** Takes in another table's names. `choose` is given this table's number for each, or 0, and the other's. */
  absorb(slots: Int32Array, choose: (own: number, other: number) => number): void {
    // Names arrive in the order of their hashes, and would pile up in a table that grew meanwhile.
    let count = this.#count;
    for (let from = 2; from < slots.length; from += SLOT) if (slots[from] !== 0) count++;
    while (count * SLOT > this.#slots.length * MAX_LOAD) this.#grow();
    for (let from = 0; from < slots.length; from += SLOT) {
      if (slots[from + 2] === 0) continue;
      const low = slots[from] as number;
      const high = slots[from + 1] as number;
      const at = find(this.#slots, low, high);
      const own = this.#slots[at + 2] as number;
      if (own === 0) this.#count++;
      fill(this.#slots, at, low, high, choose(own, slots[from + 2] as number));
    }
  }

  #hash(name: string): void {
    let low = 0x811c9dc5 | 0;
    let high = name.length;
    for (let at = 0; at < name.length; at++) {
      const code = name.charCodeAt(at);
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high + code, 0x5bd1e995);
      high ^= high >>> 15;
    }
    this.#low = low ^ (low >>> 16);
    this.#high = high;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += SLOT) {
      const low = old[at] as number;
      const high = old[at + 1] as number;
      if (old[at + 2] !== 0) fill(this.#slots, find(this.#slots, low, high), low, high, old[at + 2] as number);
    }
  }
}

/** The slot that holds this hash, or else the free one where it belongs. */
function find(slots: Int32Array, low: number, high: number): number {
  const mask = slots.length / SLOT - 1;
  for (let slot = low & mask; ; slot = (slot + 1) & mask) {
    const at = SLOT * slot;
    if (slots[at + 2] === 0 || (slots[at] === low && slots[at + 1] === high)) return at;
  }
}

function fill(slots: Int32Array, at: number, low: number, high: number, symbol: number): void {
  slots[at] = low;
  slots[at + 1] = high;
  slots[at + 2] = symbol;
}
