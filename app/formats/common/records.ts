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
  /** No file states it: it is an RMO's status, presumed from what a FIX log shows. */
  readonly presumed?: true;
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

/** Order ids are those of the file's commands. */
export type Recorded =
  /** A party is `null` where the file holds only the other's report. */
  | {
      readonly type: 'trade';
      readonly symbol: string;
      readonly qty: number;
      readonly price: Price;
      readonly taker: string | null;
      readonly maker: string | null;
      readonly execId?: string;
    }
  | { readonly type: 'accepted'; readonly id: string }
  /** `price` is the new limit, where the record gives it. */
  | { readonly type: 'replaced'; readonly id: string; readonly price?: Decimal }
  | { readonly type: 'rejected'; readonly id: string; readonly text: string; readonly notRmo: boolean }
  | { readonly type: 'cancelled'; readonly id: string; readonly qty?: number }
  /** `venue` is `BYX` or `EDGX` where the file covers several, as Daily TAQ does. */
  | { readonly type: 'rli'; readonly symbol: string; readonly side: RliSide; readonly venue?: string };
