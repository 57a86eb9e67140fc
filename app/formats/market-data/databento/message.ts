import type { Side } from '../../../../engine/commands.ts';
import type { Price } from '../../../../engine/price.ts';
import type { DepthView } from '../../../../engine/views.ts';
import { canonicalSymbol } from '../../../protocol/symbology.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import { CONSOLIDATED, type FileRecord, type MarketChange, NO_CHANGE, type Print } from '../../common/records.ts';
import type { InputFile } from '../../input/file.ts';

// What a Databento record means, in whichever of the three encodings it came.

interface Header {
  /** `ts_event`, the venue's time. */
  readonly time: Nanos | undefined;
  /** `ts_recv`. Asked for only where it is needed, since reading it from text is slow. */
  received(): Nanos | undefined;
  readonly publisher: string | undefined;
  readonly instrument: string | undefined;
  readonly symbol: string | undefined;
  readonly flags: number;
}

/** A record of `mbo`, `trades`, `mbp-1`, `mbp-10`, `tbbo`, `bbo-1s`, `bbo-1m` or one of their consolidated kinds. */
export interface BookMessage extends Header {
  /** None in a schema that samples the book. Its price and size are then the last trade's, however old. */
  readonly action: string | undefined;
  readonly side: string | undefined;
  readonly price: Price | undefined;
  readonly size: number;
  readonly orderId?: string;
  readonly depth?: DepthView;
  readonly isConsolidated?: boolean;
}

export interface StatusMessage extends Header {
  readonly statusAction: number;
  readonly reason: number;
}

export type Message = BookMessage | StatusMessage;

export const ACTIONS = ['A', 'C', 'M', 'R', 'T', 'F', 'N'] as const;
export const SCHEMAS_READ = 'mbo, mbp-1, mbp-10, tbbo, bbo, their consolidated kinds, trades and status';

const SIDES = new Map<string | undefined, Side>([
  ['B', 'buy'],
  ['A', 'sell'],
]);
const FLAG = { badBook: 4, snapshot: 32, topOfBook: 64 };
const STATUS = { trading: 7, halt: 8, pause: 9, suspend: 10, notAvailable: 15 };
/** No reason, and "scheduled". */
const ROUTINE_REASONS = [0, 1];
const NANOS_PER_DAY = 86_400_000_000_000n;

/** Turns one file's messages into records. */
export class Messages {
  readonly #file: InputFile;
  /** Where nothing names the symbol: the instrument that `--symbol` stands for, by publisher and day. */
  readonly #hinted = new Map<string, string | undefined>();
  #isBookInDoubt = false;

  constructor(file: InputFile) {
    this.#file = file;
  }

  read(message: Message, line: number, batch: FileRecord[]): void {
    const isSampled = 'action' in message && message.action === undefined;
    if (isSampled)
      this.#file.doubt(line, 'it samples the quote each second or minute, so changes between are missing.');
    // A snapshot's orders carry the times at which they were first entered, and a sample that of its last trade.
    const isLater = isSampled || (message.flags & FLAG.snapshot) !== 0;
    const time = isLater
      ? (message.received() ?? (isSampled ? undefined : message.time))
      : (message.time ?? message.received());
    if (time === undefined) throw this.#file.refusal(line, `${isSampled ? 'ts_recv' : 'ts_event'} is missing.`);
    const file = this.#file.name;
    const isBad = (message.flags & FLAG.badBook) !== 0;
    if (isBad && !this.#isBookInDoubt) {
      batch.push({ kind: 'gap', file, line, time, gap: 'sequence', text: 'Databento flags a gap in the feed here.' });
    }
    this.#isBookInDoubt = isBad;
    const symbol = canonicalSymbol(message.symbol ?? this.#unnamed(message, time, line));
    const change = 'action' in message ? this.#bookChange(message, symbol, line) : statusChange(message, symbol);
    batch.push({ kind: 'market', file, line, time, change });
  }

  #unnamed({ instrument, publisher }: Message, time: Nanos, line: number): string {
    const file = this.#file;
    const advice = 'Ask Databento for the file with map_symbols.';
    const hint = file.options.symbol;
    if (hint === undefined || hint === instrument || /^\d+$/.test(hint)) {
      if (instrument === undefined) throw file.refusal(line, 'symbol is missing.');
      file.warn(line, `a record has no symbol, so its instrument_id stands for one. Give --symbol. Or: ${advice}`);
      return instrument;
    }
    const key = `${publisher} ${time / NANOS_PER_DAY}`;
    if (!this.#hinted.has(key)) this.#hinted.set(key, instrument);
    if (this.#hinted.get(key) === instrument) return hint;
    throw file.refusal(
      line,
      `it holds several instruments and no symbols, so none can be taken for ${hint}. ${advice}`,
    );
  }

  #bookChange(message: BookMessage, symbol: string, line: number): MarketChange {
    const { action, depth, size: qty } = message;
    const side = SIDES.get(message.side);
    const venue = message.publisher && `publisher ${message.publisher}`;
    const need = <Value>(value: Value | undefined, cause: string): Value => {
      if (value === undefined) throw this.#file.refusal(line, cause);
      return value;
    };
    const price = (): Price => need(message.price, 'price is missing.');
    const id = (): string => need(message.orderId, 'order_id is missing.');
    // The side of a trade is its aggressor's.
    const print = (): Print => ({ qty, price: price(), side: side && (side === 'buy' ? 'sell' : 'buy') });
    if (depth) {
      const quoting = message.isConsolidated ? CONSOLIDATED : (venue ?? '');
      return { type: 'levels', symbol, venue: quoting, ...depth, print: action === 'T' ? print() : undefined };
    }
    if ((action === 'A' || action === 'M') && message.flags & FLAG.topOfBook) {
      // A feed of best quotes, dressed as orders: each replaces the one before on its side.
      const top = { id: `best ${side}`, price: message.price ?? 0, qty: message.price === undefined ? 0 : qty };
      return { type: 'modify', symbol, venue, side, ...top };
    }
    switch (action) {
      case 'A':
      case 'M': {
        const type = action === 'A' ? 'add' : 'modify';
        return { type, id: id(), symbol, venue, side: need(side, 'an order needs side A or B.'), qty, price: price() };
      }
      case 'C':
        return { type: 'reduce', id: id(), symbol, venue, qty };
      case 'R':
        return { type: 'clear', symbols: [symbol], venue };
      case 'T':
        return { type: 'trade', symbol, venue, ...print() };
      // A fill repeats its trade from the resting side, and a cancel then takes the shares off.
      default:
        return NO_CHANGE;
    }
  }
}

/** One venue's being closed, as before its open, does not halt the symbol elsewhere. */
function statusChange({ statusAction: action, reason }: StatusMessage, symbol: string): MarketChange {
  if (action === STATUS.trading) return { type: 'status', symbol, status: 'trading' };
  const isHalt = [STATUS.halt, STATUS.pause, STATUS.suspend].includes(action);
  const isUnscheduled = action === STATUS.notAvailable && !ROUTINE_REASONS.includes(reason);
  return isHalt || isUnscheduled ? { type: 'status', symbol, status: 'halted' } : NO_CHANGE;
}
