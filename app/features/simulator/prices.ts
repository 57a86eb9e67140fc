import type { Side } from '../../../engine/commands.ts';
import { CENT, DOLLAR, MIL, type Price } from '../../../engine/price.ts';
import type { QuoteView } from '../../../engine/views.ts';
import type { Random } from './random.ts';

export interface TwoSided {
  readonly bid: Price;
  readonly ask: Price;
}

export const tickAt = (price: Price): Price => (price < DOLLAR ? 1 : CENT);
export const rpiTickAt = (price: Price): Price => (price < DOLLAR ? 1 : MIL);

/** Whether there is a spread to trade in. */
export function isOrderly(quote: QuoteView): quote is TwoSided {
  return quote.bid !== null && quote.ask !== null && quote.bid < quote.ask;
}

/** The price `amount` more aggressive than the side's own best quote, brought back onto a valid increment. */
export function inside({ bid, ask }: TwoSided, side: Side, amount: Price, incrementAt = tickAt): Price {
  const price = Math.max(1, side === 'buy' ? bid + amount : ask - amount);
  const increment = incrementAt(price);
  return (side === 'buy' ? Math.floor(price / increment) : Math.ceil(price / increment)) * increment;
}

/** The next away quote: a small step from the last, drawn gently toward `home`, or else pushed by a taker's side. */
export function wander(random: Random, last: QuoteView, home: Price, pushedBy?: Side): TwoSided {
  const from = last.bid ?? home;
  const stride = from < DOLLAR ? 4 : CENT * Math.ceil(from / (100 * DOLLAR));
  const upward = 0.5 + Math.max(-0.3, Math.min(0.3, (home - from) / (stride * 200)));
  const isUp = pushedBy ? pushedBy === 'buy' : random.chance(upward);
  const moved = Math.max(1, from + random.between(0, 1) * stride * (isUp ? 1 : -1));
  const bid = moved - (moved % tickAt(moved));
  const ask = bid + random.between(3, 5) * stride;
  return { bid, ask: Math.ceil(ask / tickAt(ask)) * tickAt(ask) };
}
