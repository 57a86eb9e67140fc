import { type Entry, entryBefore, Level, precedes, pseudoRandomWeight } from './level.ts';
import { MinimumIndex } from './minimum-index.ts';
import type { Order } from './order.ts';
import { NONE, type Rank } from './rank.ts';

/**
 * Queues in order of price, then band. They are linked from `top` down for walking, and also form a treap, so that
 * finding a price takes logarithmic time however many there are.
 */
export class Ladder {
  top: Level | null = null;
  /** The top level's price. */
  best: Rank;
  private root: Level | null = null;
  private opened = 0;
  /** Exists only while some entry has a minimum quantity. */
  private minimums: MinimumIndex | null = null;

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

  /** Moves an entry to another price. Its level is reused if it is alone there and the order of levels holds. */
  move(entry: Entry, price: Rank): void {
    const { level } = entry;
    if (level.price === price) return;
    const { band, better, worse } = level;
    if (
      level.first === level.last &&
      (better === null || better.price > price) &&
      (worse === null || worse.price < price)
    ) {
      level.price = price;
      entry.timePriority = entry.order.timePriority;
      if (better === null) this.best = price;
      return;
    }
    this.remove(entry);
    entry.level = this.levelAt(price, band);
    entry.timePriority = entry.order.timePriority;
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
    let found: Level | null = null;
    for (let node = this.root; node !== null; node = node.price > price ? node.right : node.left) {
      if (node.price <= price) found = node;
    }
    return found;
  }

  /** Finds the level, or opens it. */
  levelAt(price: Rank, band: number): Level {
    let better: Level | null = null;
    let worse: Level | null = null;
    let node = this.root;
    while (node !== null) {
      if (price === node.price && band === node.band) return node;
      if (precedes(price, band, node)) {
        worse = node;
        node = node.left;
      } else {
        better = node;
        node = node.right;
      }
    }
    const level = new Level(price, band, pseudoRandomWeight(++this.opened));
    level.better = better;
    level.worse = worse;
    this.link(better, level);
    if (worse !== null) worse.better = level;
    this.root = insert(this.root, level);
    return level;
  }

  close(level: Level): void {
    this.link(level.better, level.worse);
    if (level.worse !== null) level.worse.better = level.better;
    this.root = without(this.root, level);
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
    if (better !== null) better.worse = worse;
    else {
      this.top = worse;
      this.best = worse === null ? NONE : worse.price;
    }
  }
}

function insert(node: Level | null, level: Level): Level {
  if (node === null) return level;
  if (precedes(level.price, level.band, node)) {
    const left = insert(node.left, level);
    node.left = left;
    if (left.weight <= node.weight) return node;
    node.left = left.right;
    left.right = node;
    return left;
  }
  const right = insert(node.right, level);
  node.right = right;
  if (right.weight <= node.weight) return node;
  node.right = right.left;
  right.left = node;
  return right;
}

function without(node: Level | null, level: Level): Level | null {
  if (node === null) throw new Error('Engine invariant broken: a price level is missing from its ladder');
  if (node === level) return join(node.left, node.right);
  if (precedes(level.price, level.band, node)) node.left = without(node.left, level);
  else node.right = without(node.right, level);
  return node;
}

function join(left: Level | null, right: Level | null): Level | null {
  if (left === null || right === null) return left ?? right;
  if (left.weight > right.weight) {
    left.right = join(left.right, right);
    return left;
  }
  right.left = join(left, right.left);
  return right;
}
