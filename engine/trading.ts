import { isPriceTested, isWithinBands } from './bounds.ts';
import type { RoutedEvent, TradeEvent } from './events.ts';
import type { Ladder } from './ladder.ts';
import { type Cause, type Fill, Match, meetsContra } from './match.ts';
import { byTime, type Order } from './order.ts';
import { placeIncoming } from './placement.ts';
import { executablePrice, workingPrice } from './pricing.ts';
import { NONE, type Rank, toPrice } from './rank.ts';
import type { Prevention } from './self-trade.ts';
import type { EngineState } from './state.ts';

/** Takes an accepted order through the book: it trades what it can, and the rest is routed, cancelled or posted. */
export function enter(state: EngineState, order: Order, cause: Cause): void {
  const price = workingPrice(order);
  const match = findMatch(state, order, price, cause);
  if (match !== null) execute(state, match);
  if (order.leaves === 0) return;

  const { tif } = order;
  if (match?.stop === 'self-trade') state.cancelled(order, 'self-trade');
  else if (tif === 'fok') state.cancelled(order, 'fill-or-kill');
  else if (order.routable && routesAt(order, price)) {
    state.emit(routedEvent(state, order));
    state.tracer?.routed(order);
  } else if (tif === 'ioc' || order.isMarket) {
    state.cancelled(order, match === null && order.minQty > 0 ? 'minimum-quantity' : 'immediate');
  } else {
    const placement = placeIncoming(order, price);
    if (typeof placement === 'string') state.cancelled(order, placement);
    else state.post(order, placement);
  }
}

/** Nothing routes to a price at which it could not trade here. */
function routesAt(order: Order, price: Rank): boolean {
  const { side } = order;
  if (side.contra.awayNear === NONE || price < side.awayFar) return false;
  return isWithinBands(side, side.awayFar) && !isPriceTested(order);
}

/** Where there is attribution, a Retail Order is identified as one unless its RMO says not: EDGX 11.21(h). */
function routedEvent({ seq, rulebook }: EngineState, { id, side, leaves, retail, entered }: Order): RoutedEvent {
  const event = { type: 'routed', seq, id, symbol: side.book.symbol, qty: leaves } as const;
  const isIdentified = retail !== undefined && rulebook.retailPriority && entered.routeAsRetail !== false;
  return isIdentified ? { ...event, retail } : event;
}

/** What an order trades at this working price, or `null` for nothing. */
export function findMatch(state: EngineState, order: Order, price: Rank, cause: Cause): Match | null {
  // An observer gets the reasons even when the quick test shows that nothing will trade.
  if (state.tracer === null && !mightTrade(order, price)) return null;
  const match = new Match(order, price, cause);
  state.tracer?.matched(match);
  return match.succeeded && match.fills.length > 0 ? match : null;
}

function mightTrade(order: Order, price: Rank): boolean {
  if (order.neverTakes) return false;
  const isRetail = order.retail !== undefined;
  if (!isRetail && !order.routable && !meetsContra(order, price)) return false;
  const { minimum } = order;
  if (minimum === 0) return true;
  // Level totals can rule a minimum out without a walk through every order.
  const { regular, discretions, rpi, stepUps, supplemental, awayNear } = order.side.contra;
  const floor = Math.max(-price, awayNear);
  let size = sizeDownTo(regular, floor, minimum) + sizeDownTo(discretions, floor, minimum);
  if (isRetail) size += sizeDownTo(rpi, floor, minimum) + sizeDownTo(stepUps, floor, minimum);
  if (order.routable) size += sizeDownTo(supplemental, floor, minimum);
  return size >= minimum;
}

function sizeDownTo(ladder: Ladder, floor: Rank, enough: number): number {
  let size = 0;
  for (let level = ladder.top; level !== null && level.price >= floor && size < enough; level = level.worse) {
    size += level.qty;
  }
  return size;
}

/**
 * Carries out a match. The taker must be out of its queues, and if the match stopped for `self-trade` the caller
 * cancels it. Reserve orders refill once it is done.
 */
export function execute(state: EngineState, match: Match): void {
  const { taker, side } = match;
  let emptied: Order[] | null = null;
  for (const fill of match.fills) {
    const { qty, entry } = fill;
    const maker = entry.order;
    if (fill.prevention !== null) {
      prevent(state, taker, maker, fill.prevention);
      continue;
    }
    if (qty <= 0 || qty > maker.leaves || qty > taker.leaves) {
      throw new Error(`Engine invariant broken: a fill of ${qty} between ${taker.id} and ${maker.id}`);
    }
    const wasShowing = maker.displayedQty > 0;
    const trade = tradeEvent(state, match, fill);
    state.emit(trade);
    state.logTrade(side.book, trade);
    taker.leaves -= qty;
    if (qty === maker.leaves) {
      state.remove(maker);
      maker.leaves = 0;
      continue;
    }
    side.shrink(maker, maker.leaves - qty, Math.max(maker.displayedQty - qty, 0));
    if (wasShowing && maker.displayedQty === 0) {
      emptied ??= [];
      emptied.push(maker);
    }
  }
  if (emptied !== null) for (const maker of emptied.sort(byTime)) if (maker.leaves > 0) refill(state, maker);
}

function prevent(state: EngineState, taker: Order, maker: Order, { cancels, decrement }: Prevention): void {
  if (cancels !== 'incoming') state.cancel(maker, 'self-trade');
  if (decrement === 0) return;
  const order = cancels === 'incoming' ? maker : taker;
  const { id, side } = order;
  const leaves = order.leaves - decrement;
  order.qty -= decrement;
  if (order === taker) taker.leaves = leaves;
  else side.shrink(maker, leaves, Math.min(maker.displayedQty, leaves));
  state.emit({ type: 'replaced', seq: state.seq, id, symbol: side.book.symbol, leaves, decrement });
}

function refill(state: EngineState, order: Order): void {
  order.side.unrank(order);
  order.displayedQty = order.displaySize;
  state.giveNewTime(order);
  order.side.rank(order);
  state.tracer?.placed('refilled', order);
}

type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

function tradeEvent(state: EngineState, { taker, side, retail }: Match, fill: Fill): TradeEvent {
  const { entry, head, qty, price, basis } = fill;
  const maker = entry.order;
  const { symbol, bids, asks } = side.book;
  const event: Draft<TradeEvent> = {
    type: 'trade',
    seq: state.seq,
    tradeId: state.nextTradeId(),
    symbol,
    taker: taker.id,
    maker: maker.id,
    qty,
    price: Math.abs(price),
    basis,
    side: taker.side.name,
    takerMember: taker.entered.member,
    makerMember: maker.entered.member,
    takerLeaves: taker.leaves - qty,
    makerLeaves: maker.leaves - qty,
    interest: entry === maker.reserveEntry ? 'hidden' : maker.interest,
    nbb: toPrice(bids.near),
    nbo: toPrice(asks.near),
  };
  if (!side.book.eligible) event.outsideProgram = true;
  if (retail === undefined) return event;
  event.retail = retail;
  event.improvement = side.near === NONE ? 0 : Math.max(price - side.near, 0);
  if (basis === 'step-up' && head !== null) {
    event.passed = head.order.id;
    event.passedPrice = Math.abs(executablePrice(side, head.level.price));
  }
  return event;
}
