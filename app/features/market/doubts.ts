import type { OrderCommand } from '../../../engine/commands.ts';
import { DOLLAR, type Price, parsePrice } from '../../../engine/price.ts';
import type { SymbolView } from '../../../engine/views.ts';
import { dollars, shares } from '../../runtime/wording.ts';

const LARGE_QTY = 25_000;
const LARGE_VALUE = 1_000_000n * BigInt(DOLLAR);
const FAR_PERCENT = 5;
/** Below $1.00 a cent or two is an ordinary move. */
const FAR_PERCENT_BELOW_A_DOLLAR = 10;

export type Terms = Pick<OrderCommand, 'symbol' | 'side' | 'qty' | 'price' | 'peg'>;

/** Why a person should look again at an order that they typed, a sentence a reason. The engine may still accept it. */
export function doubtsAbout(order: Terms, view: SymbolView | undefined, last: Price | null): string[] {
  const parsed = parsePrice(order.price ?? '');
  const limit = typeof parsed === 'number' ? parsed : undefined;
  const reference = referenceFor(order, view, last);
  // A peg trades near the market, however far off its limit is.
  const price = order.peg ? (reference?.price ?? limit) : (limit ?? reference?.price);
  const value = Number.isInteger(order.qty) ? BigInt(order.qty) * BigInt(price ?? 0) : 0n;
  return [
    !view && `${order.symbol} has had no quote or order today. Check the symbol.`,
    order.qty >= LARGE_QTY && `It is for ${shares(order.qty)}.`,
    value >= LARGE_VALUE && `It is worth ${dollars(value).replace(/\d(?=(\d{3})+\.)/g, '$&,')}.`,
    !order.peg && limit !== undefined && reference && distanceOf(limit, reference),
  ].filter((doubt) => typeof doubt === 'string');
}

interface Reference {
  readonly name: string;
  readonly price: Price;
  /** The other side of the NBBO. A limit between the two is never far off, however wide the spread. */
  readonly near?: Reference;
}

/** The side of the NBBO that the order would trade with, or else the other, or else the last trade. */
function referenceFor({ side }: Terms, view: SymbolView | undefined, last: Price | null): Reference | undefined {
  const named = (name: string, price?: Price | null): Reference | undefined => (price ? { name, price } : undefined);
  const [bid, ask] = [named('NBB', view?.nbbo.bid), named('NBO', view?.nbbo.ask)];
  const [far, near] = side === 'buy' ? [ask, bid] : [bid, ask];
  return far ? { ...far, near } : (near ?? named('last trade', last));
}

function distanceOf(limit: Price, far: Reference): string | undefined {
  const { near = far } = far;
  if (limit >= Math.min(far.price, near.price) && limit <= Math.max(far.price, near.price)) return undefined;
  const { name, price } = Math.abs(limit - near.price) < Math.abs(limit - far.price) ? near : far;
  const gap = Math.abs(limit - price);
  if (100 * gap <= price * (price < DOLLAR ? FAR_PERCENT_BELOW_A_DOLLAR : FAR_PERCENT)) return undefined;
  const percent = Math.round((100 * gap) / price).toLocaleString('en-US');
  return `Its limit of ${dollars(limit)} is ${percent}% ${limit > price ? 'above' : 'below'} the ${name} of ${dollars(price)}.`;
}
