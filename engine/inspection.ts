import type { Book } from './book.ts';
import { isWithinBands } from './bounds.ts';
import type { PassReason } from './decisions.ts';
import { byTime, type Order } from './order.ts';
import { canImprove, executablePrice, improves, inProgram, reach } from './pricing.ts';
import { comparePriority, PriorityCursor } from './priority.ts';
import { NONE, type Rank, toPrice } from './rank.ts';
import type { BookSide } from './side.ts';
import { stepUpBar } from './step-up.ts';
import type { LevelView, OrderView, QuoteView, SymbolView } from './views.ts';

export function quoteView(bid: Rank, ask: Rank): QuoteView {
  return { bid: toPrice(bid), ask: toPrice(ask) };
}

export function symbolView(book: Book): SymbolView {
  const { symbol, halted, listed, shortSaleTest, stale, eligible, tick, roundLot, bids, asks, rli, restingOrders } =
    book;
  return {
    symbol,
    status: halted || book.market.status === 'halted' ? 'halted' : 'trading',
    ownHalt: halted,
    listed,
    lowerBand: toPrice(asks.priceBand),
    upperBand: toPrice(bids.priceBand),
    shortSaleTest,
    stale,
    eligible,
    tick,
    roundLot,
    away: quoteView(bids.awayNear, asks.awayNear),
    nbbo: quoteView(bids.near, asks.near),
    rli,
    restingOrders,
  };
}

export function depthView(side: BookSide, levels: number): LevelView[] {
  const view: LevelView[] = [];
  for (let level = side.depth.top; level !== null && view.length < levels; level = level.worse) {
    view.push({ price: Math.abs(level.price), qty: level.qty });
  }
  return view;
}

export function orderView(order: Order): OrderView {
  const { id, entered, side, ranked, qty, leaves, displayedQty, band, timePriority } = order;
  return {
    id,
    member: entered.member,
    symbol: side.book.symbol,
    side: side.name,
    interest: order.interest,
    entered,
    qty,
    leaves,
    displayedQty,
    limit: toPrice(order.limit),
    ranked: toPrice(ranked),
    displayedPrice: toPrice(order.displayedPrice),
    executable: toPrice(executablePrice(side, ranked)),
    reach: toPrice(reachOf(order)),
    band,
    stamp: timePriority,
    holdsRli: order.rpi && improves(side, ranked),
    ineligible: whyIneligible(order),
  };
}

/** `NONE` for any but a ranked Enhanced RPI Order. */
export function reachOf({ side, ranked, stepUp }: Order): Rank {
  return stepUp > 0 && ranked !== NONE ? reach(side, ranked + stepUp) : NONE;
}

/** A side's first `most` orders in priority, then those that have no executable price. */
export function inPriority(side: BookSide, most: number): Order[] {
  const ladders = [side.regular, side.rpi, side.supplemental];
  const entries = ladders.flatMap((ladder) => {
    const found = [];
    for (
      const cursor = new PriorityCursor(side, ladder, NONE);
      cursor.current && found.length < most;
      cursor.advance()
    ) {
      if (cursor.current !== cursor.current.order.reserveEntry) found.push(cursor.current);
    }
    return found;
  });
  if (executablePrice(side, side.displayedFar) === NONE) {
    for (const { entry } of side.rankedDownTo(side.displayedFar)) if (entry !== null) entries.push(entry);
  }
  const orders = entries.sort((a, b) => comparePriority(side, a, b)).map((entry) => entry.order);
  if (orders.length >= most) return orders.slice(0, most);
  return orders.concat(side.suspendedPegs().sort(byTime)).slice(0, most);
}

/** What keeps an order from trading at its own price, whatever the incoming order. */
export function obstacleOf(order: Order): PassReason | null {
  const { side, ranked } = order;
  if (ranked === NONE) return 'peg-suspended';
  const executable = executablePrice(side, ranked);
  if (executable === NONE) return 'locked-below-dollar';
  if (!isWithinBands(side, executable)) return 'price-band';
  if (order.peg === 'supplemental' && executable !== side.near) return 'supplemental';
  return order.rpi && !inProgram(side, executable) ? 'rpi-below-dollar' : null;
}

function whyIneligible(order: Order): string | null {
  const { side } = order;
  const [own, other] = side.name === 'buy' ? ['NBB', 'offer'] : ['NBO', 'bid'];
  if (side.book.market.status === 'closed') return 'The market is closed.';
  if (side.book.isHalted) return 'Trading is halted.';
  if (side.stale && (order.rpi || order.peg !== undefined)) return 'The quote is stale.';
  switch (obstacleOf(order)) {
    case 'peg-suspended':
      return side.near > side.far
        ? 'A peg does not trade while the NBBO is crossed.'
        : 'The peg has no price to follow.';
    case 'locked-below-dollar':
      return `Below $1.00 an order that locks this book's displayed ${other} does not trade.`;
    case 'price-band':
      return `It is ${side.name === 'buy' ? 'below the lower' : 'above the upper'} price band.`;
    case 'supplemental':
      return `A supplemental peg trades only at the ${own}.`;
    case 'rpi-below-dollar':
      return `Under ${side.rulebook.name} RPI interest does not trade below $1.00.`;
  }
  if (!order.rpi || improves(side, executablePrice(side, order.ranked))) return null;
  let why = `Its price does not improve on the ${own}`;
  if (!canImprove(side))
    why = side.near === NONE ? `There is no ${own} to improve on` : 'The NBBO is locked or crossed';
  if (side.rulebook.type2TakesAnyRpi) return `${why}, so only a Type 2 Retail Order can take it.`;
  return canStepUp(order) ? `${why}, so it trades only by stepping up.` : `${why}.`;
}

function canStepUp(order: Order): boolean {
  const { side } = order;
  const highest = Math.min(reachOf(order), side.far, side.priceBand, side.displayedFar - 1);
  return highest !== NONE && stepUpBar(side, null, reach(side, highest)) === null;
}
