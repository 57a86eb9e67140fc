import type { TradeEvent } from './events.ts';
import type { Ladder } from './ladder.ts';
import type { Ledger } from './ledger.ts';
import { type Cause, type Fill, Match, meetsContra } from './match.ts';
import { byTime, type Order } from './order.ts';
import { placeIncoming } from './placement.ts';
import { executablePrice, workingPrice } from './pricing.ts';
import { NONE, type Rank, toPrice } from './rank.ts';

/** Takes an accepted order through the book: it trades what it can, and the rest is routed, cancelled or posted. */
export function enter(ledger: Ledger, order: Order, cause: Cause): void {
  const price = workingPrice(order);
  const match = findMatch(ledger, order, price, cause);
  if (match !== null) execute(ledger, match);
  if (order.leaves === 0) return;

  const { side, tif } = order;
  if (tif === 'fok') ledger.cancelled(order, 'fill-or-kill');
  else if (order.routable && side.contra.away !== NONE && price >= side.awayOffer) {
    ledger.emit({ type: 'routed', seq: ledger.seq, id: order.id, symbol: side.book.symbol, qty: order.leaves });
    ledger.narrator?.routed(order);
  } else if (tif === 'ioc' || order.isMarket) {
    ledger.cancelled(order, match === null && order.minQty > 0 ? 'minimum-quantity' : 'immediate');
  } else {
    const placement = placeIncoming(order, price);
    if (typeof placement === 'string') ledger.cancelled(order, placement);
    else ledger.post(order, placement);
  }
}

/** What an order trades at this working price, or `null` for nothing. */
export function findMatch(ledger: Ledger, order: Order, price: Rank, cause: Cause): Match | null {
  // An observer wants the reasons even where a glance shows that nothing will trade.
  if (ledger.narrator === null && !mightTrade(order, price)) return null;
  const match = new Match(order, price, cause);
  ledger.narrator?.matched(match);
  return match.succeeded && match.fills.length > 0 ? match : null;
}

function mightTrade(order: Order, price: Rank): boolean {
  if (order.neverTakes) return false;
  if (order.retail !== undefined || order.routable) return true;
  if (!meetsContra(order, price)) return false;
  const { minimum } = order;
  if (minimum === 0) return true;
  // Level totals can rule a minimum out without a walk through every order.
  const { open, discretions, away } = order.side.contra;
  const floor = Math.max(-price, away);
  return sizeDownTo(open, floor, minimum) + sizeDownTo(discretions, floor, minimum) >= minimum;
}

function sizeDownTo(ladder: Ladder, floor: Rank, enough: number): number {
  let size = 0;
  for (let level = ladder.top; level !== null && level.price >= floor && size < enough; level = level.worse) {
    size += level.qty;
  }
  return size;
}

/** Carries out a match. The taker must be out of its queues. Reserve orders refill once it is done. */
export function execute(ledger: Ledger, match: Match): void {
  const { taker, side } = match;
  let emptied: Order[] | null = null;
  for (const fill of match.fills) {
    const { qty, entry } = fill;
    const maker = entry.order;
    if (qty <= 0 || qty > maker.leaves || qty > taker.leaves) {
      throw new Error(`Engine invariant broken: a fill of ${qty} between ${taker.id} and ${maker.id}`);
    }
    const wasShowing = maker.displayedQty > 0;
    ledger.emit(tradeEvent(ledger, match, fill));
    taker.leaves -= qty;
    if (qty === maker.leaves) {
      ledger.remove(maker);
      maker.leaves = 0;
      continue;
    }
    side.shrink(maker, maker.leaves - qty, Math.max(maker.displayedQty - qty, 0));
    if (wasShowing && maker.displayedQty === 0) {
      emptied ??= [];
      emptied.push(maker);
    }
  }
  if (emptied !== null) for (const maker of emptied.sort(byTime)) if (maker.leaves > 0) refill(ledger, maker);
}

function refill(ledger: Ledger, order: Order): void {
  order.side.unrank(order);
  order.displayedQty = order.displaySize;
  ledger.giveNewTime(order);
  order.side.rank(order);
  ledger.narrator?.placed('refilled', order);
}

type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

function tradeEvent(ledger: Ledger, { taker, side, retail }: Match, fill: Fill): TradeEvent {
  const { entry, head, qty, price, basis } = fill;
  const maker = entry.order;
  const { symbol, bids, asks } = side.book;
  const event: Draft<TradeEvent> = {
    type: 'trade',
    seq: ledger.seq,
    tradeId: ledger.nextTradeId(),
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
    nbb: toPrice(bids.nbb),
    nbo: toPrice(asks.nbb),
  };
  if (retail === undefined) return event;
  event.retail = retail;
  event.improvement = side.nbb === NONE ? 0 : Math.max(price - side.nbb, 0);
  if (basis === 'step-up' && head !== null) {
    event.passed = head.order.id;
    event.passedPrice = Math.abs(executablePrice(side, head.level.price));
  }
  return event;
}
