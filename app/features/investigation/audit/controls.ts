import { type Engine, isSameParty, type OrderCommand } from '../../../../engine/index.ts';
import { dollars } from '../../../runtime/wording.ts';
import type { RecordedTrade } from './match-fills.ts';

/** Which of the desk's controls forbade a recorded trade, as a sentence. `engine` stands as it did before the trade. */
export function forbiddenBy(
  engine: Engine,
  { symbol, price }: RecordedTrade,
  taker: OrderCommand | undefined,
  maker: OrderCommand | undefined,
): string | undefined {
  const view = engine.symbol(symbol);
  if (!view) return undefined;
  const { lowerBand, upperBand, nbbo } = view;
  if (lowerBand !== null && price < lowerBand) return `That is below the lower price band of ${dollars(lowerBand)}.`;
  if (upperBand !== null && price > upperBand) return `That is above the upper price band of ${dollars(upperBand)}.`;
  if (taker && maker && isSameParty(taker, maker)) return 'Both orders asked not to trade with their own member.';
  // A short sale that was displayed at that price may trade there.
  const isShort =
    taker?.short === 'short' || (maker?.short === 'short' && engine.order(maker.id)?.displayedPrice !== price);
  if (!view.shortSaleTest || !isShort || nbbo.bid === null || price > nbbo.bid) return undefined;
  return `That is a short sale at or below the NBB of ${dollars(nbbo.bid)}, under the price test.`;
}
