import type { SymbolStatus } from '../../../engine/commands.ts';
import type { RliSide } from '../../../engine/events.ts';
import type { LevelView } from '../../../engine/views.ts';
import { protectedSides, securityStatusOf } from '../../protocol/sip/conditions.ts';
import type { SipQuote } from '../../protocol/sip/message.ts';
import { type MarketChange, NO_CHANGE, type Origin } from '../common/records.ts';
import { type InputFile, quoted } from '../input/file.ts';

/** The venues that run the Program, by their letter on the consolidated feeds. */
export const PROGRAM_VENUES: Readonly<Record<string, string>> = { Y: 'BYX', K: 'EDGX' };

// These letters do not mean what they do on PITCH.
const SIDE_LETTERS = new Map<string | undefined, RliSide>([
  ['A', 'buy'],
  ['B', 'sell'],
  ['C', 'both'],
]);

/** Where a quote was read, and the shares that one of its size stands for. */
export interface QuoteOrigin extends Pick<Origin, 'line'> {
  readonly file: InputFile;
  readonly lot: number;
}

/** Turns the consolidated feeds' quotes into changes of the book, with only the sides that are protected. */
export class SipQuotes {
  readonly #rlis = new Map<string, RliSide>();
  /** The venue that halted each symbol that is halted. */
  readonly #haltedBy = new Map<string, string>();

  change(quote: SipQuote, origin: QuoteOrigin): MarketChange {
    const { symbol, venue, securityStatus: letter } = quote;
    const notice = letter ? securityStatusOf(letter) : undefined;
    if (letter && !notice)
      origin.file.warn(origin.line, `the security status ${quoted(letter)} is not known, and is passed over.`);
    if (notice === 'notice' && (quote.bid.condition === '' || quote.bid.size + quote.ask.size === 0)) return NO_CHANGE;
    const isBarred = quote.isIneligible === true || notice === 'halt' || notice === 'venue-halt';
    const [bids, asks] = isBarred
      ? [[], []]
      : [protectedLevel(quote, 'bid', origin), protectedLevel(quote, 'ask', origin)];
    if (bids.length + asks.length < Math.sign(quote.bid.price) + Math.sign(quote.ask.price)) {
      origin.file.count('unprotectedQuotes');
    }
    // An extract may lack the message that ends a halt, but the listing market does not quote until then.
    const isQuotingAgain = bids.length + asks.length > 0 && this.#haltedBy.get(symbol) === venue;
    const status = notice === 'halt' ? 'halted' : notice === 'resume' || isQuotingAgain ? 'trading' : undefined;
    this.#note(quote, status);
    return { type: 'levels', symbol, venue, bids, asks, isProtected: true, rli: this.#newRli(quote), status };
  }

  #note({ symbol, venue }: SipQuote, status: SymbolStatus | undefined): void {
    if (status === 'trading') this.#haltedBy.delete(symbol);
    else if (status === 'halted' && !this.#haltedBy.has(symbol)) this.#haltedBy.set(symbol, venue);
  }

  /** Every quote repeats the indicator. Only a change of it is a message to audit. */
  #newRli({ symbol, venue, retail }: SipQuote): RliSide | undefined {
    if (!Object.hasOwn(PROGRAM_VENUES, venue)) return undefined;
    const side = SIDE_LETTERS.get(retail) ?? 'none';
    if (side === (this.#rlis.get(venue + symbol) ?? 'none')) return undefined;
    this.#rlis.set(venue + symbol, side);
    return side;
  }
}

export function protectedLevel(quote: SipQuote, side: 'bid' | 'ask', { file, line, lot }: QuoteOrigin): LevelView[] {
  const { price, size, condition } = quote[side];
  if (price === 0 || size === 0) return [];
  const sides = protectedSides(condition, quote.plan);
  if (!sides)
    file.doubt(line, `the quote condition ${quoted(condition)} is not known, so such quotes are not protected.`);
  const beyond = SIDE_LETTERS.get(quote.beyondBand);
  const isBeyondBand = beyond === 'both' || beyond === (side === 'bid' ? 'buy' : 'sell');
  return (sides === 'both' || sides === side) && !isBeyondBand ? [{ price, qty: size * lot }] : [];
}
