import type { Price } from '../../../engine/price.ts';
import type { LevelView, QuoteView } from '../../../engine/views.ts';
import { CONSOLIDATED, type MarketChange, type MarketRecord } from '../common/records.ts';
import type { InputFile } from '../input/file.ts';
import { MarketDataBook } from './book.ts';
import { roundLotAt } from './round-lots.ts';

/** One venue's bid or offer. It is `odd` if the file shows too few levels to tell where a round lot is reached. */
type VenueSide = { readonly price: Price; readonly isOdd?: true } | undefined;
type VenueQuote = Readonly<Record<'bid' | 'ask', VenueSide>>;
type Levels = Extract<MarketChange, { type: 'levels' }>;

const SIGNS = { bid: 1, ask: -1 } as const;

/**
 * The best protected bid and offer across venues. A venue's own feed shows odd lots too, so its protected quote is the
 * best price at which its size, summed from the top, reaches a round lot.
 */
export class ProtectedQuotes {
  readonly #roundLots: ReadonlyMap<string, number>;
  readonly #books = new Map<string, MarketDataBook>();
  /** By symbol, then by venue. */
  readonly #quotes = new Map<string, Map<string, VenueQuote>>();

  /** `roundLots` are those that a command has set. */
  constructor(roundLots: ReadonlyMap<string, number>) {
    this.#roundLots = roundLots;
  }

  /** Gives the symbols whose quote may have changed. */
  apply(record: MarketRecord, file: InputFile): string[] {
    const { change } = record;
    if (change.type === 'levels') {
      this.#publish(change, record, file);
      return [change.symbol];
    }
    if (!('id' in change) && change.type !== 'clear') return [];
    const venue = change.venue ?? '';
    const book = this.#books.get(venue) ?? new MarketDataBook();
    this.#books.set(venue, book);
    const symbols = book.symbolsOf(change);
    book.apply(change, 0);
    for (const symbol of symbols) {
      const { bid, ask } = book.quote(symbol);
      const lots = book.roundLotQuote(symbol, this.#roundLot(symbol, bid ?? ask ?? 0, record));
      const side = (price: Price | null): VenueSide => (price === null ? undefined : { price });
      this.#venuesOf(symbol).set(venue, { bid: side(lots.bid), ask: side(lots.ask) });
    }
    return symbols;
  }

  /** `onOddLot` hears if an odd lot has to stand in, because no venue's round lot is known on its side. */
  quote(symbol: string, onOddLot: () => void): QuoteView {
    const best = (side: 'bid' | 'ask'): Price | null => {
      let found: VenueSide;
      for (const { [side]: each } of this.#venuesOf(symbol).values()) {
        if (!each) continue;
        if (!found || (each.isOdd === found.isOdd ? (each.price - found.price) * SIGNS[side] > 0 : found.isOdd))
          found = each;
      }
      if (found?.isOdd) onOddLot();
      return found?.price ?? null;
    };
    return { bid: best('bid'), ask: best('ask') };
  }

  #publish(change: Levels, record: MarketRecord, file: InputFile): void {
    const { symbol, venue, bids, asks, isProtected } = change;
    const venues = this.#venuesOf(symbol);
    const earlier = venues.get(venue);
    const lot = isProtected ? 1 : this.#roundLot(symbol, (bids[0] ?? asks[0])?.price ?? 0, record);
    const [bid, ask] = [sideOf(bids, 'bid', lot, earlier?.bid), sideOf(asks, 'ask', lot, earlier?.ask)];
    if (Math.min(bids[0]?.qty ?? lot, asks[0]?.qty ?? lot) < lot) file.count('unprotectedQuotes');
    if (change.isNbbo) venues.delete(CONSOLIDATED);
    venues.set(venue, { bid, ask });
  }

  #roundLot(symbol: string, price: Price, { time }: MarketRecord): number {
    return this.#roundLots.get(symbol) ?? roundLotAt(price, time);
  }

  #venuesOf(symbol: string): Map<string, VenueQuote> {
    const venues = this.#quotes.get(symbol) ?? new Map<string, VenueQuote>();
    this.#quotes.set(symbol, venues);
    return venues;
  }
}

function sideOf(levels: readonly LevelView[], side: 'bid' | 'ask', lot: number, earlier: VenueSide): VenueSide {
  let shares = 0;
  for (const { price, qty } of levels) {
    shares += qty;
    if (shares >= lot) return { price };
  }
  const deepest = levels.at(-1);
  if (!deepest) return undefined;
  // Odd lots have come in front of a round lot that the file no longer shows.
  const isBehind = earlier && !earlier.isOdd && (deepest.price - earlier.price) * SIGNS[side] > 0;
  return isBehind ? earlier : { price: deepest.price, isOdd: true };
}
