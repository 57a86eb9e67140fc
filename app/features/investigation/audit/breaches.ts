import {
  type OrderCommand,
  type Price,
  priceImproves,
  type QuoteView,
  type Rulebook,
  type Side,
} from '../../../../engine/index.ts';
import { quoteText } from '../../../runtime/wording.ts';
import type { FindingKind } from './vocabulary.ts';

/** A rule that a trade's price breaks, whatever else was on the book. */
export interface Breach {
  readonly kind: FindingKind;
  readonly text: string;
}

/** What a trade's price is judged by. */
export interface TradeContext {
  readonly rulebook: Rulebook;
  readonly away: QuoteView | undefined;
  readonly nbbo: QuoteView | undefined;
  readonly taker: Pick<OrderCommand, 'retail'> | undefined;
  readonly maker: { readonly rpi?: boolean; readonly side: Side } | undefined;
}

export function breachOf(context: TradeContext, price: Price): Breach | undefined {
  return tradeThrough(context, price) ?? lackOfImprovement(context, price);
}

/** A Type 1 Retail Order meets only price-improving interest, so this needs nothing of the other side. */
export function typeOneBreach({ taker, maker, nbbo }: TradeContext, price: Price): Breach | undefined {
  if (taker?.retail !== 1 || !maker || !nbbo) return undefined;
  const near = maker.side === 'buy' ? nbbo.bid : nbbo.ask;
  if (near === null || (maker.side === 'buy' ? price > near : price < near)) return undefined;
  const text = `That is a Type 1 Retail Order at a price that does not improve on the NBBO (${quoteText(nbbo)}).`;
  return { kind: 'no-improvement', text };
}

function tradeThrough({ away }: TradeContext, price: Price): Breach | undefined {
  if (!away) return undefined;
  const [isBelow, isAbove] = [away.bid !== null && price < away.bid, away.ask !== null && price > away.ask];
  // While the away markets are crossed, every price is through one side or the other.
  const isCrossed = away.bid !== null && away.ask !== null && away.bid > away.ask;
  if (isCrossed || !(isBelow || isAbove)) return undefined;
  const side = isBelow ? 'below the protected bid' : 'above the protected offer';
  return { kind: 'trade-through', text: `That is ${side} of the away markets (${quoteText(away)}).` };
}

function lackOfImprovement({ rulebook, nbbo, taker, maker }: TradeContext, price: Price): Breach | undefined {
  if (!maker?.rpi || !nbbo) return undefined;
  if (taker && !taker.retail) {
    return {
      kind: 'wrong-counterparty',
      text: 'RPI interest trades only with a Retail Order, and the taker was none.',
    };
  }
  if (priceImproves(rulebook, maker.side, price, nbbo)) return undefined;
  if (rulebook.type2TakesAnyRpi && taker?.retail !== 1) return undefined;
  const text = `That is RPI interest at a price that does not improve on the NBBO (${quoteText(nbbo)}).`;
  return { kind: 'no-improvement', text };
}
