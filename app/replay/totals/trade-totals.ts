import type { BrokenEvent, TradeEvent } from '../../../engine/events.ts';
import type { Price } from '../../../engine/price.ts';
import { programImprovement } from '../../../engine/pricing.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';

/** A trade of the engine's, or a print from market data. */
export type CountedTrade = Pick<TradeEvent, 'qty' | 'price' | 'retail' | 'improvement' | 'outsideProgram'>;

/** One symbol's trades, added up. Plain data, so it can cross threads. Only this file changes it. */
export interface TradeTotals {
  /** Those that stand. A broken trade is in no figure but `brokenTrades`. */
  readonly trades: number;
  readonly brokenTrades: number;
  /** Shares, with each trade counted once. */
  readonly volume: number;
  /** The prices are `null` while no trade stands. */
  readonly low: Price | null;
  readonly high: Price | null;
  readonly last: Price | null;
  /** Shares that incoming Retail Orders executed. */
  readonly retailVolume: number;
  /** What the Program fills among them gained over the NBBO, in $0.0001. */
  readonly improvement: bigint;
}

export const NO_TRADES: TradeTotals = {
  trades: 0,
  brokenTrades: 0,
  volume: 0,
  low: null,
  high: null,
  last: null,
  retailVolume: 0,
  improvement: 0n,
};

/** Trades must be added in the order they were made. */
export function withTrade(totals: TradeTotals, trade: CountedTrade, rulebook: Rulebook): TradeTotals {
  const { qty, price } = trade;
  const improvement = programImprovement(rulebook, trade);
  return {
    trades: totals.trades + 1,
    brokenTrades: totals.brokenTrades,
    volume: totals.volume + qty,
    low: Math.min(totals.low ?? price, price),
    high: Math.max(totals.high ?? price, price),
    last: price,
    retailVolume: totals.retailVolume + (trade.retail ? qty : 0),
    improvement: improvement ? totals.improvement + priceImprovement({ qty, improvement }) : totals.improvement,
  };
}

/** The trade must be among the totals. The prices become those of its own symbol. */
export function withoutTrade(totals: TradeTotals, broken: BrokenEvent): TradeTotals {
  const { qty, low, high, last } = broken;
  return {
    trades: totals.trades - 1,
    brokenTrades: totals.brokenTrades + 1,
    volume: totals.volume - qty,
    low,
    high,
    last,
    retailVolume: totals.retailVolume - (broken.isRetail ? qty : 0),
    improvement: totals.improvement - priceImprovement(broken),
  };
}

/** What the Retail taker gained on the whole trade, in $0.0001. */
export function priceImprovement({ qty, improvement = 0 }: Pick<CountedTrade, 'qty' | 'improvement'>): bigint {
  return BigInt(qty) * BigInt(improvement);
}
