import type { Order } from './order.ts';
import { NONE, type Rank } from './rank.ts';

/** One order's place in a queue. A reserve order has two: its displayed size and its reserve. */
export interface Entry {
  readonly order: Order;
  level: Level;
  qty: number;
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
  // Its place in the search tree.
  readonly weight: number;
  left: Level | null = null;
  right: Level | null = null;

  constructor(price: Rank, band: number, weight: number) {
    this.price = price;
    this.band = band;
    this.weight = weight;
  }
}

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

  constructor() {
    this.best = NONE;
  }

  add(order: Order, price: Rank, band: number, qty: number): Entry {
    const entry: Entry = { order, level: this.levelAt(price, band), qty, earlier: null, later: null };
    enqueue(entry);
    return entry;
  }

  /** Moves an entry to another price. If it is alone in its level and the order of levels holds, the level is reused. */
  move(entry: Entry, price: Rank): void {
    const { level } = entry;
    const { band, better, worse } = level;
    if (
      level.first === level.last &&
      (better === null || better.price > price) &&
      (worse === null || worse.price < price)
    ) {
      level.price = price;
      if (better === null) this.best = price;
      return;
    }
    this.remove(entry);
    entry.level = this.levelAt(price, band);
    enqueue(entry);
  }

  remove({ level, qty, earlier, later }: Entry): void {
    if (earlier === null) level.first = later;
    else earlier.later = later;
    if (later === null) level.last = earlier;
    else later.earlier = earlier;
    level.qty -= qty;
    if (level.first === null) this.close(level);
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

  private link(better: Level | null, worse: Level | null): void {
    if (better !== null) better.worse = worse;
    else {
      this.top = worse;
      this.best = worse === null ? NONE : worse.price;
    }
  }
}

/** Queues an entry in time priority, which nearly always means last. */
function enqueue(entry: Entry): void {
  const { level, order } = entry;
  let earlier = level.last;
  let later: Entry | null = null;
  while (earlier !== null && earlier.order.timePriority > order.timePriority) {
    later = earlier;
    earlier = earlier.earlier;
  }
  entry.earlier = earlier;
  entry.later = later;
  if (earlier === null) level.first = entry;
  else earlier.later = entry;
  if (later === null) level.last = entry;
  else later.earlier = entry;
  level.qty += entry.qty;
}

export function resize(entry: Entry, qty: number): void {
  entry.level.qty += qty - entry.qty;
  entry.qty = qty;
}

function precedes(price: Rank, band: number, level: Level): boolean {
  return price === level.price ? band < level.band : price > level.price;
}

/** A treap needs random weights to stay balanced, and the engine has no randomness. Weights never affect priority. */
function pseudoRandomWeight(count: number): number {
  const mixed = Math.imul(count, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2;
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
