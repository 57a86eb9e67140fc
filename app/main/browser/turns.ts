const waiting: (() => unknown)[] = [];

/**
 * Runs screens' work one piece to a turn of the event loop. Twenty screens ask at the same moment, and an order that
 * arrives then should wait for one of them, not for all.
 */
export function inTurn(work: () => unknown): void {
  if (waiting.push(work) === 1) setImmediate(runNext);
}

function runNext(): void {
  const work = waiting.shift();
  if (waiting.length > 0) setImmediate(runNext);
  work?.();
}
