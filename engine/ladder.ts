import { type Entry, entryBefore, isAhead, Level, pseudoRandomWeight } from './level.ts';
import { insert, without } from './level-tree.ts';
import { MinimumIndex } from './minimum-index.ts';
import type { Order } from './order.ts';
import { NONE, type Rank } from './rank.ts';

/** Up to this many levels, walking the list is quicker than keeping a tree. */
const SHORT = 24;

/**
 * Queues in order of price, then band, linked from `top` down. A long ladder also keeps them in a tree, so that finding
 * a price takes logarithmic time however many there are.
 */
export class Ladder {
  top: Level | null = null;
  /** The top level's price. */
  best: Rank;
  /** `null` while the ladder is short. */
  private root: Level | null = null;
  private levels = 0;
  /** The level closed last. Repricing closes one and opens another, and reusing it spares the garbage collector. */
  private spare: Level | null = null;
  /** Exists only while some entry has a minimum quantity. */
  private minimums: MinimumIndex | null = null;
  private opened = 0;

  constructor() {
    this.best = NONE;
  }

  add(order: Order, price: Rank, band: number, qty: number): Entry {
    const level = this.levelAt(price, band);
    const { restingMinimum: minimum, timePriority } = order;
    const entry: Entry = { order, level, qty, minimum, timePriority, earlier: null, later: null };
    this.enqueue(entry);
    return entry;
  }

  /** For a ladder that only finds orders by a price. The entry has no size and no time priority. */
  addUnordered(order: Order, price: Rank): Entry {
    const level = this.levelAt(price, 0);
    const entry: Entry = { order, level, qty: 0, minimum: 0, timePriority: 0, earlier: null, later: null };
    level.enqueue(entry);
    return entry;
  }

  /** Requeues an entry at a price and its order's time. If it is alone and passes no level, its level is repriced. */
  move(entry: Entry, price: Rank): void {
    const { level } = entry;
    const { timePriority } = entry.order;
    if (level.price === price && entry.timePriority === timePriority) return;
    const { band, better, worse } = level;
    if (
      level.first === level.last &&
      (better === null || better.price > price) &&
      (worse === null || worse.price < price)
    ) {
      level.price = price;
      entry.timePriority = timePriority;
      if (better === null) this.best = price;
      return;
    }
    this.remove(entry);
    entry.level = this.levelAt(price, band);
    entry.timePriority = timePriority;
    this.enqueue(entry);
  }

  remove(entry: Entry): void {
    const { level } = entry;
    const { minimums } = this;
    const before = minimums && entryBefore(entry);
    if (entry.minimum > 0) minimums?.remove(entry);
    level.dequeue(entry);
    if (level.first === null) this.close(level);
    if (minimums?.isEmpty) this.minimums = null;
    else this.refreshMinimum(before);
  }

  shrink(entry: Entry, qty: number): void {
    entry.level.qty += qty - entry.qty;
    entry.qty = qty;
    if (entry.minimum <= qty) return;
    entry.minimum = qty;
    this.minimums?.refresh(entry);
  }

  /** The first entry, at `from` or after it, whose minimum quantity a taker of `size` shares meets. */
  firstAccepting(from: Entry | null, size: number): Entry | null {
    if (from === null || from.minimum <= size) return from;
    return this.minimums?.firstAccepting(from, size) ?? null;
  }

  /** The best level whose price is `price` or worse. */
  atOrBelow(price: Rank): Level | null {
    const level = this.atOrAhead(price, 0);
    if (level === null) return this.top;
    return level.price === price ? level : level.worse;
  }

  /** The order of each entry at `price` or better. */
  ordersDownTo(price: Rank): Order[] {
    const orders: Order[] = [];
    for (let level = this.top; level !== null && level.price >= price; level = level.worse) {
      for (let entry = level.first; entry !== null; entry = entry.later) orders.push(entry.order);
    }
    return orders;
  }

  /** Finds the level, or opens it. */
  levelAt(price: Rank, band: number): Level {
    const level = this.atOrAhead(price, band);
    return level !== null && level.price === price && level.band === band ? level : this.open(price, band, level);
  }

  private open(price: Rank, band: number, better: Level | null): Level {
    const worse = better === null ? this.top : better.worse;
    const level = this.spare ?? new Level(price, band, pseudoRandomWeight(++this.opened));
    this.spare = null;
    level.price = price;
    level.band = band;
    this.link(better, level);
    this.link(level, worse);
    this.levels++;
    if (this.root !== null) this.root = insert(this.root, level);
    else if (this.levels > SHORT) {
      for (let each = this.top; each !== null; each = each.worse) this.root = insert(this.root, each);
    }
    return level;
  }

  /** The level must be empty. */
  close(level: Level): void {
    this.link(level.better, level.worse);
    this.levels--;
    if (this.root !== null) this.root = this.levels < SHORT / 2 ? null : without(this.root, level);
    level.better = level.worse = level.left = level.right = null;
    this.spare = level;
  }

  /** The level at this price and band, or else the nearest that has priority over it. */
  private atOrAhead(price: Rank, band: number): Level | null {
    const isShort = this.root === null;
    let found: Level | null = null;
    for (let level = this.root ?? this.top; level !== null; ) {
      if (level.price === price && level.band === band) return level;
      if (isAhead(level, price, band)) {
        found = level;
        level = isShort ? level.worse : level.right;
      } else level = isShort ? null : level.left;
    }
    return found;
  }

  private enqueue(entry: Entry): void {
    entry.level.enqueue(entry);
    if (entry.minimum > 0) {
      this.minimums ??= new MinimumIndex();
      this.minimums.add(entry);
    }
    if (this.minimums !== null) this.refreshMinimum(entryBefore(entry));
  }

  private refreshMinimum(entry: Entry | null): void {
    if (entry !== null && entry.minimum > 0) this.minimums?.refresh(entry);
  }

  private link(better: Level | null, worse: Level | null): void {
    if (worse !== null) worse.better = better;
    if (better !== null) better.worse = worse;
    else {
      this.top = worse;
      this.best = worse === null ? NONE : worse.price;
    }
  }
}
