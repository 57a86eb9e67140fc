import { NO_SIDE, type SipMessage, type SipQuote } from '../../protocol/sip/message.ts';
import { type FileRecord, type MarketChange, NO_CHANGE } from '../common/records.ts';
import { sizeUnitAt } from '../market-data/round-lots.ts';
import { protectedLevel, type QuoteOrigin, SipQuotes } from '../market-data/sip-quotes.ts';
import type { Captured } from '../pitch/unit.ts';

/** Reads one CQS line's or UQDF channel's messages, in sequence. */
export class SipLine {
  readonly #quotes = new SipQuotes();
  /** By venue and symbol. `isAppended` until the venue's own quote has come. */
  readonly #latest = new Map<string, SipQuote & { readonly isAppended?: true }>();

  read(message: SipMessage, { file, line }: Captured): FileRecord[] {
    const { time } = message;
    if (message.type === 'unknown') {
      file.count('skipped');
      file.doubt(line, `quotes of type ${message.code} are not known, and are passed over. The NBBO may be wrong.`);
    }
    const changes = this.#changes(message, { file, line, lot: sizeUnitAt(time) });
    return changes.map((change) => ({ kind: 'market', file: file.name, line, time, change }));
  }

  #changes(message: SipMessage, origin: QuoteOrigin): MarketChange[] {
    switch (message.type) {
      case 'quote': {
        const change = this.#quotes.change(message.quote, origin);
        if (change.type === 'levels') this.#latest.set(change.venue + change.symbol, message.quote);
        return [...this.#unheard(message, origin), change];
      }
      case 'status':
        return [{ type: 'status', symbol: message.symbol, status: message.status }];
      case 'wipe-out': {
        const quotes = [...this.#latest.values()].filter(({ venue }) => venue === message.venue);
        return quotes.map(({ plan, symbol, venue }) =>
          this.#quotes.change({ plan, symbol, venue, bid: NO_SIDE, ask: NO_SIDE }, origin),
        );
      }
      default:
        return [NO_CHANGE];
    }
  }

  /** A capture that begins during the day learns from the NBBO of quotes that were made before it. */
  #unheard(
    { quote: { plan, symbol }, best }: Extract<SipMessage, { type: 'quote' }>,
    origin: QuoteOrigin,
  ): MarketChange[] {
    return best.flatMap(({ side, venue, ...quoted }) => {
      const known = this.#latest.get(venue + symbol) ?? {
        plan,
        symbol,
        venue,
        bid: NO_SIDE,
        ask: NO_SIDE,
        isAppended: true,
      };
      if (!known.isAppended || (known[side].price === quoted.price && known[side].size === quoted.size)) return [];
      const quote = { ...known, [side]: quoted };
      this.#latest.set(venue + symbol, quote);
      const [bids, asks] = [protectedLevel(quote, 'bid', origin), protectedLevel(quote, 'ask', origin)];
      return { type: 'levels', symbol, venue, bids, asks, isProtected: true } as const;
    });
  }
}
