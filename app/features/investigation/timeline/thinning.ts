import type { EngineSnapshot } from '../../../../engine/index.ts';

/** How many orders a side, first in priority, can be looked at. */
export const SHOWN_DEPTH = 200;

type SavedOrder = EngineSnapshot['orders'][number];

/**
 * Leaves out the plain orders deep in the book that are not in `touched`. Over a stretch of commands that touches no
 * others, those change no event and never come into view, so playing it costs the same however deep the book has grown.
 */
export function thinned(snapshot: EngineSnapshot, touched: ReadonlySet<string>): EngineSnapshot {
  const { orders, symbols } = snapshot;
  const kept: SavedOrder[] = [];
  const idle = new Map(symbols.map(({ symbol }) => [symbol, { buy: [] as SavedOrder[], sell: [] as SavedOrder[] }]));
  for (const order of orders) {
    const { id, symbol, side } = order.entered;
    (isPlain(order) && !touched.has(id) ? idle.get(symbol)?.[side] : kept)?.push(order);
  }
  const best = symbols.flatMap(({ symbol, roundLot }) => {
    // Enough to fill the view, and to make up the round lot that sets the NBBO even if each is of one share.
    const count = Math.max(SHOWN_DEPTH, roundLot);
    const { buy = [], sell = [] } = idle.get(symbol) ?? {};
    return [...firstOf(buy, -1, count), ...firstOf(sell, 1, count)];
  });
  return { ...snapshot, orders: kept.concat(best) };
}

/** Displayed at its own limit, where only price and time place it. */
function isPlain({ entered, limit, ranked, displayedPrice, held, due }: SavedOrder): boolean {
  return (
    displayedPrice === limit &&
    ranked === limit &&
    limit !== null &&
    !held &&
    !due &&
    !entered.discretion &&
    !entered.retailPriority
  );
}

/** `sign` is -1 where higher prices come first. */
function firstOf(orders: readonly SavedOrder[], sign: number, count: number): readonly SavedOrder[] {
  if (orders.length <= count) return orders;
  const key = (order: SavedOrder): number => sign * (order.ranked ?? 0);
  const keys = new Float64Array(orders.length);
  for (const [index, order] of orders.entries()) keys[index] = key(order);
  const worst = keys.sort()[count - 1] ?? 0;
  return orders
    .filter((order) => key(order) <= worst)
    .sort((a, b) => key(a) - key(b) || a.stamp - b.stamp)
    .slice(0, count);
}
