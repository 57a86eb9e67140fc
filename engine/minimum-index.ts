import { type Entry, entryAfter, isAhead, pseudoRandomWeight } from './level.ts';

interface Node {
  readonly entry: Entry;
  readonly weight: number;
  left: Node | null;
  right: Node | null;
  /** The least `stopsAt` in this subtree. */
  least: number;
}

/**
 * The entries of a ladder that have a minimum quantity, as a treap in the ladder's own order. It lets a taker jump
 * over any number of minimums that it cannot meet, in logarithmic time.
 */
export class MinimumIndex {
  private root: Node | null = null;
  private added = 0;

  get isEmpty(): boolean {
    return this.root === null;
  }

  add(entry: Entry): void {
    const node = { entry, weight: pseudoRandomWeight(++this.added), left: null, right: null, least: stopsAt(entry) };
    const [before, after] = split(this.root, entry);
    this.root = join(join(before, node), after);
  }

  remove(entry: Entry): void {
    this.root = replace(this.root, entry, (node) => join(node.left, node.right));
  }

  /** Call it when an indexed entry's minimum has changed, or another entry now comes after it. */
  refresh(entry: Entry): void {
    this.root = replace(this.root, entry, recount);
  }

  /** The first entry after `from`, whose own minimum is too large, that a taker of `size` shares can trade with. */
  firstAccepting(from: Entry, size: number): Entry | null {
    const entry = search(this.root, from, size);
    return entry === null || entry.minimum <= size ? entry : entryAfter(entry);
  }
}

/** The smallest taker that must stop here. Entries with no minimum are not indexed, so the one before stands in. */
function stopsAt(entry: Entry): number {
  return entryAfter(entry)?.minimum === 0 ? 0 : entry.minimum;
}

function isBefore({ level, timePriority }: Entry, other: Entry): boolean {
  return level === other.level
    ? timePriority < other.timePriority
    : isAhead(level, other.level.price, other.level.band);
}

function search(node: Node | null, from: Entry, size: number): Entry | null {
  if (node === null || node.least > size) return null;
  const { entry, left, right } = node;
  if (isBefore(entry, from)) return search(right, from, size);
  return search(left, from, size) ?? (stopsAt(entry) <= size ? entry : search(right, from, size));
}

function recount(node: Node): Node {
  const own = stopsAt(node.entry);
  node.least = Math.min(own, node.left?.least ?? own, node.right?.least ?? own);
  return node;
}

function replace(node: Node | null, entry: Entry, replacement: (node: Node) => Node | null): Node | null {
  if (node === null) throw new Error(`Engine invariant broken: ${entry.order.id} is missing from its minimum index`);
  if (node.entry === entry) return replacement(node);
  if (isBefore(entry, node.entry)) node.left = replace(node.left, entry, replacement);
  else node.right = replace(node.right, entry, replacement);
  return recount(node);
}

function split(node: Node | null, at: Entry): [before: Node | null, after: Node | null] {
  if (node === null) return [null, null];
  if (isBefore(node.entry, at)) {
    const [before, after] = split(node.right, at);
    node.right = before;
    return [recount(node), after];
  }
  const [before, after] = split(node.left, at);
  node.left = after;
  return [before, recount(node)];
}

function join(left: Node | null, right: Node | null): Node | null {
  if (left === null || right === null) return left ?? right;
  if (left.weight > right.weight) {
    left.right = join(left.right, right);
    return recount(left);
  }
  right.left = join(left, right.left);
  return recount(right);
}
