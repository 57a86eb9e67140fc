import type { Command, Side, SymbolStatus } from '../../../engine/commands.ts';
import type { RliSide } from '../../../engine/events.ts';
import type { Decimal, Price } from '../../../engine/price.ts';
import type { DepthView } from '../../../engine/views.ts';
import type { Nanos } from '../../runtime/time/instant.ts';

/** Where and when a record was found. */
export interface Origin {
  /** The path as it was given. */
  readonly file: string;
  /** From 1: the line, the sheet's row, or the capture's packet. */
  readonly line: number;
  /** Its own time or else that of the record before; `undefined` until the file has given one. */
  readonly time: Nanos | undefined;
}

export interface CommandRecord extends Origin {
  readonly kind: 'command';
  readonly command: Command;
  /** No file states it. It follows from what an order log shows: an RMO's status, a day's end, a report's request. */
  readonly presumed?: true;
  /** Why it may not be just what the venue took. */
  readonly doubt?: string;
  /** Only in an `Outline`: the command in full, as JSON. `command` then has just its type, time, symbol, id and member. */
  readonly json?: string;
}

/** One row or message of a market-data file. */
export interface MarketRecord extends Origin {
  readonly kind: 'market';
  readonly change: MarketChange;
}

/** What a venue said it did, for the audit to hold against the rules. It follows the command that caused it. */
export interface RecordedRecord extends Origin {
  readonly kind: 'recorded';
  readonly recorded: Recorded;
  /** The number of that command, where an event line gives it. */
  readonly seq?: number;
}

/** Data is missing or out of order here. */
export interface GapRecord extends Origin {
  readonly kind: 'gap';
  readonly gap: 'sequence' | 'time' | 'damage';
  readonly text: string;
}

/** Plain data. Only `time` is not JSON-safe. */
export type FileRecord = CommandRecord | MarketRecord | RecordedRecord | GapRecord;

/** A trade as a feed reports it. */
export interface Print {
  readonly qty: number;
  readonly price: Price;
  /** The resting order's side, where the feed tells it. */
  readonly side?: Side;
  /** The resting order was not displayed. */
  readonly hidden?: boolean;
}

/** The venue of levels that are already the best across venues. */
export const CONSOLIDATED = 'the consolidated feed';

interface OfVenue {
  /** Where a file may cover several. Each has its own order ids. */
  readonly venue?: string;
}

interface Breakable {
  /** The feed goes on to break the trade, so it is no print and reaches no total. */
  readonly broken?: true;
}

/** `symbol` is left out where the feed names only the order, as PITCH does. */
export type MarketChange = OfVenue &
  (
    | {
        readonly type: 'add';
        readonly id: string;
        readonly symbol: string;
        readonly side: Side;
        readonly qty: number;
        readonly price: Price;
        readonly member?: string;
      }
    | { readonly type: 'reduce'; readonly id: string; readonly symbol?: string; readonly qty: number }
    | { readonly type: 'delete'; readonly id: string; readonly symbol?: string }
    /** With `symbol` and `side`, an order that the book has not seen is added. */
    | {
        readonly type: 'modify';
        readonly id: string;
        readonly symbol?: string;
        readonly side?: Side;
        readonly qty: number;
        readonly price: Price;
        readonly keepsPlace?: boolean;
      }
    /** A resting order trades, at its own price unless one is given. */
    | (Breakable & {
        readonly type: 'execute';
        readonly id: string;
        readonly symbol?: string;
        readonly side?: Side;
        readonly qty: number;
        readonly price?: Price;
        readonly leaves?: number;
      })
    /** A trade that leaves the book alone. */
    | ({ readonly type: 'trade'; readonly symbol: string } & Print & Breakable)
    | { readonly type: 'clear'; readonly symbols: readonly string[] }
    /** One venue's published levels, which replace its earlier ones, and the trade that brought them about. */
    | ({
        readonly type: 'levels';
        readonly symbol: string;
        readonly venue: string;
        readonly print?: Print;
        readonly rli?: RliSide;
        readonly status?: SymbolStatus;
        /** A SIP published them, so they are round lots. A venue's own feed has odd lots too. */
        readonly isProtected?: true;
        /** They alone are the NBBO, which outdates any consolidated levels. */
        readonly isNbbo?: true;
      } & DepthView)
    | { readonly type: 'status'; readonly symbol: string; readonly status: SymbolStatus }
    | { readonly type: 'rli'; readonly symbol: string; readonly side: RliSide }
    /** A record that changes nothing, such as a Time message. It still counts in `seq`. */
    | { readonly type: 'none' }
  );

export const NO_CHANGE: MarketChange = { type: 'none' };

/** One party to a trade, as an order log tells of it. */
export interface LoggedParty {
  readonly member?: string;
  /** The venue's id for the order. */
  readonly orderId?: string;
  /** The order is not among the files' commands, so the rules cannot say what it should have got. */
  readonly isMissing: boolean;
}

/** A party is `null` where the file holds only the other's report. */
export interface RecordedTrade {
  readonly type: 'trade';
  readonly symbol: string;
  readonly qty: number;
  readonly price: Price;
  readonly taker: string | null;
  readonly maker: string | null;
  readonly execId?: string;
  /** What an order log's reports add. `side` is the taker's, and `isRpi` is said of the maker. */
  readonly logged?: {
    readonly side?: Side;
    readonly isRpi: boolean;
    /** Said of the taker. */
    readonly isTypeOne: boolean;
    /** It is the maker's report of the trade before it, and differs from the taker's. */
    readonly isDisputed?: true;
    readonly taker: LoggedParty;
    readonly maker: LoggedParty;
  };
  /** A later record may break or correct it. */
  readonly isAmended?: true;
}

/** Order ids are those of the file's commands. An `orderId` is the venue's own. */
export type Recorded =
  | RecordedTrade
  /** A break, unless it is `corrected`. `tradeId` gives the step that made the trade. */
  | {
      readonly type: 'amended';
      readonly trade: RecordedTrade;
      readonly tradeId?: string;
      /** In the shares that count. */
      readonly change: number;
      readonly corrected?: Pick<RecordedTrade, 'qty' | 'price'>;
    }
  /** An event line's word that a `break` command took effect. */
  | { readonly type: 'broken'; readonly qty: number }
  | { readonly type: 'accepted'; readonly id: string; readonly orderId?: string }
  /** `price` is the new limit, where the record gives it. */
  | { readonly type: 'replaced'; readonly id: string; readonly orderId?: string; readonly price?: Decimal }
  | { readonly type: 'rejected'; readonly id: string; readonly text: string; readonly notRmo: boolean }
  | { readonly type: 'cancelled'; readonly id: string; readonly qty?: number }
  /** `venue` is `BYX` or `EDGX` where the file covers several, as Daily TAQ does. */
  | { readonly type: 'rli'; readonly symbol: string; readonly side: RliSide; readonly venue?: string };
