import type { OrderCommand, Side } from '../../../../engine/commands.ts';
import type { TradeEvent } from '../../../../engine/events.ts';
import { DOLLAR, type Price } from '../../../../engine/price.ts';
import { programImprovement } from '../../../../engine/pricing.ts';
import type { Rulebook } from '../../../../engine/rulebooks.ts';
import type { Step } from '../../../replay/core/step.ts';
import { priceImprovement } from '../../../replay/totals/trade-totals.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import { type FillGroup, SPREAD_SCALE, type Sums } from './sums.ts';
import { type Band, bucketOf, type FillKind, type StepUp } from './vocabulary.ts';

/** A Retail Order's side of a trade. */
export interface RetailFill {
  readonly seq: number;
  readonly time: Nanos | undefined;
  readonly symbol: string;
  readonly member: string;
  readonly order: string;
  readonly side: Side;
  readonly orderSize: number;
  readonly qty: number;
  readonly price: Price;
  readonly nbb: Price | null;
  readonly nbo: Price | null;
  /** A share. */
  readonly improvement: Price;
  /** The member on the other side. */
  readonly contra: string;
  readonly kind: FillKind;
  readonly stepUp: StepUp | null;
}

export function retailFillOf(
  { seq, time }: Step,
  trade: TradeEvent,
  order: OrderCommand,
  rulebook: Rulebook,
): RetailFill {
  const { symbol, qty, price, nbb, nbo } = trade;
  const isTaker = order.id === trade.taker;
  // A posted Retail Order that moves onto contra interest is the taker, but not an incoming Retail Order.
  const isIncoming = isTaker && trade.retail !== undefined;
  const improvement = isIncoming ? (trade.improvement ?? 0) : 0;
  const isInProgram = isIncoming && programImprovement(rulebook, trade) > 0;
  const incomingKind = isInProgram ? trade.interest : improvement > 0 ? 'not-covered' : 'at-quote';
  return {
    seq,
    time,
    symbol,
    member: order.member,
    order: order.id,
    side: order.side,
    orderSize: order.qty,
    qty,
    price,
    nbb,
    nbo,
    improvement,
    contra: isTaker ? trade.makerMember : trade.takerMember,
    kind: isIncoming ? incomingKind : 'resting',
    stepUp: isInProgram ? stepUpOf(trade) : null,
  };
}

export function bandOf(price: Price): Band {
  return price < DOLLAR ? 'sub-dollar' : 'dollar';
}

export function countOrder(sums: Sums, { qty }: OrderCommand): void {
  const bucket = bucketOf(qty);
  sums.add(`orders.${bucket}`, 1n);
  sums.add(`entered.${bucket}`, BigInt(qty));
}

export function isProgramFill({ improvement, kind }: RetailFill): boolean {
  return improvement > 0 && kind !== 'not-covered';
}

/** One provider's Program fills with one RMO. */
export interface ProviderTotals {
  fills: number;
  shares: number;
  improvement: bigint;
}

export function countProvider(providers: Map<string, ProviderTotals>, fill: RetailFill): void {
  const totals = providers.get(fill.contra) ?? { fills: 0, shares: 0, improvement: 0n };
  if (totals.fills++ === 0) providers.set(fill.contra, totals);
  totals.shares += fill.qty;
  totals.improvement += priceImprovement(fill);
}

export function countFill(sums: Sums, fill: RetailFill, trade: TradeEvent): void {
  const { price, kind, stepUp } = fill;
  const band = bandOf(price);
  const shares = BigInt(fill.qty);
  const count = (group: FillGroup): void => {
    sums.add(`${group}.fills`, 1n);
    sums.add(`${group}.shares`, shares);
    sums.add(`${group}.improvement`, priceImprovement(fill));
  };
  count(`${kind}.${band}`);
  if (isProgramFill(fill)) {
    sums.add(`executed.${bucketOf(fill.orderSize)}`, shares);
    countSpreads(sums, trade);
  }
  if (stepUp) {
    count(`${stepUp}.${band}`);
    sums.add(`${stepUp}.${band}.added`, shares * BigInt(Math.abs(price - (trade.passedPrice ?? price))));
  }
}

function stepUpOf({ basis }: TradeEvent): StepUp | null {
  if (basis === 'step-up') return 'past-order';
  return basis === 'retail-limit' ? 'to-limit' : null;
}

/** Both spreads are in basis points of the midpoint on arrival. A one-sided, locked or crossed NBBO has no spread. */
function countSpreads(sums: Sums, { side, qty, price, nbb, nbo }: TradeEvent): void {
  if (nbb === null || nbo === null || nbb >= nbo) return;
  const twiceMidpoint = nbb + nbo;
  const effective = side === 'sell' ? twiceMidpoint - 2 * price : 2 * price - twiceMidpoint;
  const weighted = (spread: number): bigint =>
    (BigInt(qty) * BigInt(spread) * 20_000n * SPREAD_SCALE) / BigInt(twiceMidpoint);
  sums.add('effective-spread', weighted(effective));
  sums.add('quoted-spread', weighted(nbo - nbb));
  sums.add('spread-shares', BigInt(qty));
}
