import { isWithinBands } from './bounds.ts';
import type { StepUpBar } from './decisions.ts';
import type { Entry } from './level.ts';
import { executablePrice, improves } from './pricing.ts';
import { NONE, type Rank, tickAbove } from './rank.ts';
import type { BookSide } from './side.ts';

/**
 * The price that an Enhanced RPI Order must reach. Over a head it is the next whole tick, or the midpoint if that comes
 * first: 11.24(g)(1)(A). With no head it is the Retail Order's own limit: 11.24(g)(1)(B).
 */
export function stepUpTarget(side: BookSide, head: Entry | null, retailLimit: Rank): Rank {
  if (head === null) return retailLimit;
  const price = executablePrice(side, head.level.price);
  const tick = tickAbove(price, side.book.tick);
  const { midpoint } = side;
  return midpoint > price && midpoint < tick ? midpoint : tick;
}

export function stepUpBar(side: BookSide, head: Entry | null, target: Rank): StepUpBar | null {
  if (head !== null && head.order.stepUp > 0) return 'head-is-enhanced';
  if (target === NONE) return 'market-order';
  if (!improves(side, target)) return 'not-improving';
  if (target > side.far) return 'beyond-nbbo';
  if (!isWithinBands(side, target)) return 'price-band';
  return target >= side.displayedFar ? 'displayed-quote' : null;
}
