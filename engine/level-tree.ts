// A treap of a ladder's levels, best on the left. Each function takes a subtree and returns its new root.
import { isAhead, type Level } from './level.ts';

export function insert(node: Level | null, level: Level): Level {
  if (node === null) {
    level.left = level.right = null;
    return level;
  }
  if (isAhead(level, node.price, node.band)) {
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

export function without(node: Level | null, level: Level): Level | null {
  if (node === null) throw new Error('Engine invariant broken: a price level is missing from its ladder');
  if (node === level) return join(node.left, node.right);
  if (isAhead(level, node.price, node.band)) node.left = without(node.left, level);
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
