import type { RliSide, TradeEvent } from '../../../engine/events.ts';
import type { Price } from '../../../engine/price.ts';
import type { RliClock } from './vocabulary.ts';

/** What one symbol has done today. */
export interface Tally {
  readonly symbol: string;
  /** Rises with every command that touches the symbol, so that a screen can ask for only what has changed. */
  revision: number;
  last: Price | null;
  volume: number;
  /** Shares that incoming Retail Orders executed. */
  retailVolume: number;
  /** What those shares gained over the NBBO, in $0.0001. */
  improvement: bigint;
  buy: RliClock;
  sell: RliClock;
}

const NEVER_ON: RliClock = { isOn: false, sinceMs: null, onMs: 0 };

export function newTally(symbol: string): Tally {
  return {
    symbol,
    revision: 0,
    last: null,
    volume: 0,
    retailVolume: 0,
    improvement: 0n,
    buy: NEVER_ON,
    sell: NEVER_ON,
  };
}

export function countTrade(tally: Tally, { price, qty, retail, improvement }: TradeEvent): void {
  tally.last = price;
  tally.volume += qty;
  if (retail) tally.retailVolume += qty;
  if (improvement) tally.improvement += BigInt(qty) * BigInt(improvement);
}

export function countRli(tally: Tally, side: RliSide, atMs: number): void {
  tally.buy = switched(tally.buy, side === 'buy' || side === 'both', atMs);
  tally.sell = switched(tally.sell, side === 'sell' || side === 'both', atMs);
}

function switched(clock: RliClock, isOn: boolean, atMs: number): RliClock {
  if (isOn === clock.isOn) return clock;
  return { isOn, sinceMs: atMs, onMs: clock.onMs + (isOn ? 0 : atMs - (clock.sinceMs ?? atMs)) };
}
