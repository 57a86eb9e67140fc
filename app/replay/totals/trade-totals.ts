import type { TradeEvent } from '../../../engine/events.ts';
import type { Price } from '../../../engine/price.ts';

/** A trade of the engine's, or a print from market data. */
export type CountedTrade = Pick<TradeEvent, 'qty' | 'price' | 'retail' | 'improvement'>;

/** One symbol's trades, added up. Plain data, so it can cross threads. Only this file changes it. */
export interface TradeTotals {
  readonly trades: number;
  /** Shares, with each trade counted once. */
  readonly volume: number;
  /** The prices are `null` until the first trade. */
  readonly low: Price | null;
  readonly high: Price | null;
  readonly last: Price | null;
  /** Shares that incoming Retail Orders executed. */
  readonly retailVolume: number;
  /** What those shares gained over the NBBO, in $0.0001. */
  readonly improvement: bigint;
}

export const NO_TRADES: TradeTotals = {
  trades: 0,
  volume: 0,
  low: null,
  high: null,
  last: null,
  retailVolume: 0,
  improvement: 0n,
};

/** Trades must be added in the order they were made. */
export function withTrade(totals: TradeTotals, trade: CountedTrade): TradeTotals {
  const { qty, price } = trade;
  return {
    trades: totals.trades + 1,
    volume: totals.volume + qty,
    low: Math.min(totals.low ?? price, price),
    high: Math.max(totals.high ?? price, price),
    last: price,
    retailVolume: totals.retailVolume + (trade.retail ? qty : 0),
    improvement: trade.improvement ? totals.improvement + priceImprovement(trade) : totals.improvement,
  };
}

/** What the Retail taker gained on the whole trade, in $0.0001. */
export function priceImprovement({ qty, improvement = 0 }: Pick<CountedTrade, 'qty' | 'improvement'>): bigint {
  return BigInt(qty) * BigInt(improvement);
}
