import type { Order } from './order.ts';
import type { Rank } from './rank.ts';

/** One order's place in a queue. A reserve order has two: its displayed size and its reserve. */
export interface Entry {
  readonly order: Order;
  level: Level;
  qty: number;
  /** The fewest shares that a taker must have left to trade with it; 0 for any. */
  minimum: number;
  /** The order's, when it was last queued. */
  timePriority: number;
  earlier: Entry | null;
  later: Entry | null;
}

/** The queue at one price and band, earliest first. */
export class Level {
  price: Rank;
  band: number;
  qty = 0;
  first: Entry | null = null;
  last: Entry | null = null;
  better: Level | null = null;
  worse: Level | null = null;
  // Its place in its ladder's search tree.
  readonly weight: number;
  left: Level | null = null;
  right: Level | null = null;

  constructor(price: Rank, band: number, weight: number) {
    this.price = price;
    this.band = band;
    this.weight = weight;
  }

  /** Queues an entry in time priority, which nearly always means last, and otherwise nearly always first. */
  enqueue(entry: Entry): void {
    const { timePriority } = entry;
    let earlier = this.last;
    if (earlier !== null && earlier.timePriority > timePriority && (this.first as Entry).timePriority > timePriority) {
      earlier = null;
    }
    while (earlier !== null && earlier.timePriority > timePriority) earlier = earlier.earlier;
    const later = earlier === null ? this.first : earlier.later;
    entry.earlier = earlier;
    entry.later = later;
    if (earlier === null) this.first = entry;
    else earlier.later = entry;
    if (later === null) this.last = entry;
    else later.earlier = entry;
    this.qty += entry.qty;
  }

  dequeue({ qty, earlier, later }: Entry): void {
    if (earlier === null) this.first = later;
    else earlier.later = later;
    if (later === null) this.last = earlier;
    else later.earlier = earlier;
    this.qty -= qty;
  }
}

/** Whether a level has priority over a price and band. */
export function isAhead(level: Level, price: Rank, band: number): boolean {
  return level.price === price ? level.band < band : level.price > price;
}

/** The next entry in its ladder, in its own level or the one below. */
export function entryAfter({ later, level }: Entry): Entry | null {
  return later ?? level.worse?.first ?? null;
}

export function entryBefore({ earlier, level }: Entry): Entry | null {
  return earlier ?? level.better?.last ?? null;
}

/** A treap needs random weights to stay balanced, and the engine has no randomness. Weights never affect priority. */
export function pseudoRandomWeight(count: number): number {
  const mixed = Math.imul(count, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2;
}
