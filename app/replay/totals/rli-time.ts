import type { RliSide } from '../../../engine/events.ts';
import type { Nanos } from '../../runtime/time/instant.ts';

export interface Stopwatch {
  readonly isOn: boolean;
  /** When it last came on or went off; `null` if it has never been on. */
  readonly since: Nanos | null;
  /** The length of its finished spans. */
  readonly total: Nanos;
}

/** How long one symbol's Retail Liquidity Identifier, 11.24(e), has shown each side, and either. Plain data. */
export type RliTimer = Readonly<Record<'buy' | 'sell' | 'either', Stopwatch>>;

const NEVER_ON: Stopwatch = { isOn: false, since: null, total: 0n };

export const RLI_NEVER_ON: RliTimer = { buy: NEVER_ON, sell: NEVER_ON, either: NEVER_ON };

export function withRli({ buy, sell, either }: RliTimer, side: RliSide, now: Nanos): RliTimer {
  return {
    buy: switched(buy, side === 'buy' || side === 'both', now),
    sell: switched(sell, side === 'sell' || side === 'both', now),
    either: switched(either, side !== 'none', now),
  };
}

/** Counts a span that is still running, up to `now`. */
export function timeOn({ isOn, since, total }: Stopwatch, now: Nanos): Nanos {
  return isOn && since !== null ? total + now - since : total;
}

function switched(stopwatch: Stopwatch, isOn: boolean, now: Nanos): Stopwatch {
  return isOn === stopwatch.isOn ? stopwatch : { isOn, since: now, total: timeOn(stopwatch, now) };
}
