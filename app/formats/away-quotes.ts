import type { Command, QuoteCommand, Side, SymbolStatus } from '../../engine/commands.ts';
import { displayPrice } from '../../engine/price.ts';
import { DEFAULT_RULEBOOK, RULEBOOKS } from '../../engine/rulebooks.ts';
import type { LevelView, QuoteView } from '../../engine/views.ts';
import { easternDay, easternTime, formatTime, NANOS_PER_SECOND, type Nanos } from '../runtime/time/instant.ts';
import type { CommandRecord, FileRecord, MarketChange, MarketRecord, Recorded } from './common/records.ts';
import type { Batches, DetectedFile } from './input/detected-file.ts';
import type { InputFile } from './input/file.ts';
import { ProtectedQuotes } from './market-data/protected-quotes.ts';
import { ShownOrders } from './market-data/shown-orders.ts';
import { PROGRAM_VENUES } from './market-data/sip-quotes.ts';

const NO_QUOTE: QuoteView = { bid: null, ask: null };
const UNKNOWN_QUOTE: QuoteView = { bid: -1, ask: -1 };
const DAY: Nanos = 86_400n * NANOS_PER_SECOND;
const ODD_LOT_STANDS_IN =
  'it shows only odd lots on a side, and no file shows the round lot behind them. The odd lot stands in for the protected quote, which is worse.';

/** Market data opened with orders gives their away quote and their halts, and its RLI is what the venue recorded. */
export async function* asAwayQuotes(batches: Batches, feeds: readonly DetectedFile[]): Batches {
  const markets = new AwayMarkets(feeds);
  for await (const batch of batches) {
    yield batch.flatMap((record) => {
      if (record.kind !== 'market') markets.note(record);
      return record.kind === 'market' ? markets.convert(record) : record;
    });
  }
}

export function quoteCommand(symbol: string, { bid, ask }: QuoteView): QuoteCommand {
  return { type: 'quote', symbol, ...(bid && { bid: displayPrice(bid) }), ...(ask && { ask: displayPrice(ask) }) };
}

class AwayMarkets {
  readonly #feeds: ReadonlyMap<string, DetectedFile>;
  readonly #hasOtherQuotes: boolean;
  readonly #roundLots = new Map<string, number>();
  readonly #statuses = new Map<string, SymbolStatus>();
  readonly #quotedElsewhere = new Set<string>();
  readonly #sent = new Map<string, QuoteView>();
  readonly #own = new ProtectedQuotes(this.#roundLots);
  readonly #away = new ProtectedQuotes(this.#roundLots);
  /** Kept only if a file may hold this venue's own quote among the others'. */
  readonly #shown: ShownOrders | undefined;
  #midnight = 0n;

  constructor(feeds: readonly DetectedFile[]) {
    this.#feeds = new Map(
      feeds.flatMap((feed) => [feed.file, feed.companion ?? feed.file].map(({ name }) => [name, feed])),
    );
    if (feeds.some(({ format }) => ['taq', 'cqs', 'uqdf'].includes(format))) this.#shown = new ShownOrders();
    this.#hasOtherQuotes = feeds.some(({ format }) => !/^pitch|trades$/.test(format));
  }

  note(record: FileRecord): void {
    if (record.kind === 'recorded') this.#shown?.recorded(record.recorded);
    if (record.kind !== 'command') return;
    const { command } = record;
    this.#shown?.command(command);
    if (command.type === 'quote') this.#quotedElsewhere.add(command.symbol);
    else if (command.type === 'symbol' && command.roundLot) this.#roundLots.set(command.symbol, command.roundLot);
  }

  convert(record: MarketRecord): FileRecord[] {
    const { change, file, line, time } = record;
    const records: FileRecord[] = [...this.#halts(change), ...this.#quotes(record)].map((bare): CommandRecord => {
      const command = time === undefined ? bare : { ...bare, time: formatTime(time) };
      return { kind: 'command', file, line, time, command };
    });
    const recorded = recordedRli(change);
    return recorded ? [...records, { kind: 'recorded', file, line, time, recorded }] : records;
  }

  #halts(change: MarketChange): Command[] {
    if (!('status' in change)) return [];
    const { symbol, status } = change;
    if (status === undefined || status === (this.#statuses.get(symbol) ?? 'trading')) return [];
    this.#statuses.set(symbol, status);
    return [{ type: 'symbol', symbol, status }];
  }

  #quotes(record: MarketRecord): Command[] {
    const { file, format } = this.#feeds.get(record.file) as DetectedFile;
    const { change, line, time = 0n } = record;
    // PITCH is the venue's own book, so it stands in for the away markets only in a symbol that nothing else quotes.
    const isOwn = format.startsWith('pitch') && change.type !== 'levels';
    if (isOwn && this.#hasOtherQuotes) return [];
    if (time >= this.#midnight) {
      // A new day's first quote is news, even if yesterday ended on the same one.
      for (const symbol of this.#sent.keys()) this.#sent.set(symbol, UNKNOWN_QUOTE);
      this.#midnight = easternTime(easternDay(time), DAY);
    }
    const quotes = isOwn ? this.#own : this.#away;
    return quotes.apply(this.#withoutOwnOrders(record, file), file).flatMap((symbol) => {
      if (!isOwn) this.#quotedElsewhere.add(symbol);
      else if (this.#quotedElsewhere.has(symbol)) return [];
      const quote = quotes.quote(symbol, () => file.doubt(line, ODD_LOT_STANDS_IN));
      const sent = this.#sent.get(symbol) ?? NO_QUOTE;
      this.#sent.set(symbol, quote);
      return quote.bid === sent.bid && quote.ask === sent.ask ? [] : quoteCommand(symbol, quote);
    });
  }

  /**
   * The SIPs carry this venue's quote too. A side of it that the files' own orders make up is not away, and would
   * stop an order from trading past it. Any other side is some member's whose log is missing, and still counts.
   */
  #withoutOwnOrders(record: MarketRecord, { options }: InputFile): MarketRecord {
    const { change } = record;
    const { venue } = RULEBOOKS[options.rulebook ?? DEFAULT_RULEBOOK];
    if (change.type !== 'levels' || PROGRAM_VENUES[change.venue] !== venue) return record;
    const others = (levels: readonly LevelView[], side: Side): LevelView[] =>
      levels.filter(({ price }) => !this.#shown?.has(change.symbol, side, price));
    return { ...record, change: { ...change, bids: others(change.bids, 'buy'), asks: others(change.asks, 'sell') } };
  }
}

function recordedRli(change: MarketChange): Recorded | undefined {
  if (change.type === 'rli') return change;
  if (change.type !== 'levels' || !change.rli) return undefined;
  return { type: 'rli', symbol: change.symbol, side: change.rli, venue: PROGRAM_VENUES[change.venue] };
}
