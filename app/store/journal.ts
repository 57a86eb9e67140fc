import type { Command } from '../../engine/commands.ts';
import { type EngineEvent, tradeIdOf } from '../../engine/events.ts';
import type { Rulebook, RulebookName } from '../../engine/rulebooks.ts';
import type { Day } from '../runtime/time/instant.ts';
import { LogChain } from './chain/log-blocks.ts';
import type { Db, Statement } from './database.ts';
import { type SealedDay, SealedDays } from './sealed-days.ts';
import { SealedJournal, type StoredEntry } from './sealed-journal.ts';

export type VenueName = Rulebook['venue'];

/** One run of the engine from an empty book. Its entries alone, in order, are a session file. */
export interface TradingDay {
  readonly id: number;
  readonly day: Day;
  readonly venue: VenueName;
  readonly rulebook: RulebookName;
  readonly openedAt: string;
  /** An ended day never gains another entry. */
  readonly ended: boolean;
}

export interface JournalEntry {
  readonly dayId: number;
  readonly seq: number;
  /** Who sent it: `operator:NAME`, `port:NAME`, `simulator` or `system`, for example. */
  readonly source: string;
  readonly command: Command & { readonly time: string };
  readonly events: readonly EngineEvent[];
}

type DayRow = Omit<TradingDay, 'ended'> & { ended: number };
type EntryRow = [seq: number, source: string, command: string, events: string];

const PAGE = 2_000;
/** A statement costs as much as the row that it inserts, so many rows share one. */
const ROWS_AT_ONCE = 50;
const NO_VALUES: readonly (number | string)[] = [];
const DAYS = 'SELECT id, day, venue, rulebook, opened_at AS openedAt, ended FROM trading_days';

/** Every command that reached the engine, with the events that it gave. A sealed day is read from its files. */
export class Journal {
  readonly #db: Db;
  readonly #appendOne: Statement;
  readonly #appendMany: Statement;
  readonly #page: Statement<[number, number, number], EntryRow>;
  readonly #lastSeq: Statement<[number], number | null>;
  readonly #sealedDays: SealedDays;
  #lastSealed: SealedJournal | undefined;

  constructor(db: Db) {
    this.#db = db;
    this.#lastSeq = db.prepare<[number], number | null>('SELECT max(seq) FROM journal WHERE day_id = ?').pluck();
    this.#sealedDays = new SealedDays(db);
    const insert = (rows: number): Statement =>
      db.prepare(`INSERT INTO journal VALUES ${Array(rows).fill('(?, ?, ?, ?, ?)').join(', ')}`);
    this.#appendOne = insert(1);
    this.#appendMany = insert(ROWS_AT_ONCE);
    this.#page = db
      .prepare<[number, number, number], EntryRow>(
        'SELECT seq, source, command, events FROM journal WHERE day_id = ? AND seq > ? ORDER BY seq LIMIT ?',
      )
      .raw();
  }

  /** The days that hold any entry, oldest first. */
  days(): TradingDay[] {
    return this.#select('ORDER BY id').filter(({ id }) => this.lastSeq(id) > 0);
  }

  day(id: number): TradingDay | undefined {
    return this.#select('WHERE id = ?', id)[0];
  }

  latestDay(): TradingDay | undefined {
    return this.#select('ORDER BY id DESC LIMIT 1')[0];
  }

  openDay(day: Day, rulebook: Rulebook, openedAt: string): TradingDay {
    this.#db.prepare('UPDATE trading_days SET ended = 1 WHERE NOT ended').run();
    const { lastInsertRowid } = this.#db
      .prepare('INSERT INTO trading_days (day, venue, rulebook, opened_at) VALUES (?, ?, ?, ?)')
      .run(day, rulebook.venue, rulebook.name, openedAt);
    return { id: Number(lastInsertRowid), day, venue: rulebook.venue, rulebook: rulebook.name, openedAt, ended: false };
  }

  append(entries: readonly JournalEntry[]): void {
    const rows = entries.map(rowOf);
    let at = 0;
    for (; at + ROWS_AT_ONCE <= rows.length; at += ROWS_AT_ONCE) {
      // Values bind faster as arguments than in arrays.
      this.#appendMany.run(...NO_VALUES.concat(...rows.slice(at, at + ROWS_AT_ONCE)));
    }
    for (const row of rows.slice(at)) this.#appendOne.run(...row);
    LogChain.of(this.#db, 'journal').extend(rows);
  }

  lastSeq(dayId: number): number {
    const inDatabase = this.#lastSeq.get(dayId) ?? 0;
    return this.#sealedDays.commandsOf(dayId) ?? inDatabase;
  }

  /** The last command's needs no file of a sealed day, whose disk may be away. */
  timeOf(dayId: number, seq: number): string | undefined {
    const part = this.sealedDay(dayId)?.parts.find(({ lastSeq }) => lastSeq === seq);
    return part ? part.to : this.page(dayId, seq - 1, 1)[0]?.command.time;
  }

  sealedDay(dayId: number): SealedDay | undefined {
    return this.#sealedJournal(dayId)?.day;
  }

  page(dayId: number, afterSeq: number, limit: number): JournalEntry[] {
    const rows = this.#page.all(dayId, afterSeq, limit);
    // Asked second: a worker's day may be sealed, and its rows deleted, at any moment before the first read.
    const sealed = this.#sealedJournal(dayId);
    if (sealed) return sealed.page(afterSeq, limit).map((entry) => entryOf(dayId, entry));
    return rows.map(([seq, source, command, events]) => ({
      dayId,
      seq,
      source,
      command: JSON.parse(command),
      events: parseEvents(events),
    }));
  }

  /** Reads a page at a time, so the connection is free between entries and no long read keeps the WAL growing. */
  *entries(dayId: number, afterSeq = 0): Generator<JournalEntry> {
    let page = this.page(dayId, afterSeq, PAGE);
    for (let last = page.at(-1); last; last = page.at(-1)) {
      yield* page;
      page = this.page(dayId, last.seq, PAGE);
    }
  }

  #sealedJournal(dayId: number): SealedJournal | undefined {
    if (this.#lastSealed?.day.dayId === dayId) return this.#lastSealed;
    const day = this.#sealedDays.get(dayId);
    this.#lastSealed = day && new SealedJournal(day);
    return this.#lastSealed;
  }

  #select(clause: string, ...parameters: unknown[]): TradingDay[] {
    const rows = this.#db.prepare<unknown[], DayRow>(`${DAYS} ${clause}`).all(...parameters);
    return rows.map((row) => ({ ...row, ended: row.ended === 1 }));
  }
}

export function entryOf(dayId: number, { seq, source, command, events }: StoredEntry): JournalEntry {
  return { dayId, seq, source, command, events: withTradeIds(events) };
}

export function parseEvents(text: string): EngineEvent[] {
  return withTradeIds(JSON.parse(text));
}

/** Trades journalled by version 1.0 have no `tradeId`. They get it here, in the place where the engine writes it. */
function withTradeIds(events: readonly EngineEvent[]): EngineEvent[] {
  let place = 0;
  return events.map((event) => {
    if (event.type !== 'trade' || event.tradeId !== undefined) return event;
    const { type, seq, tradeId: _, ...fields } = event;
    return { type, seq, tradeId: tradeIdOf(seq, ++place), ...fields };
  });
}

function rowOf({ dayId, seq, source, command, events }: JournalEntry): (number | string)[] {
  // SQLite would store a lone surrogate as another character than the one hashed.
  return [dayId, seq, source.toWellFormed(), JSON.stringify(command), JSON.stringify(events)];
}
