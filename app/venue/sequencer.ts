import type { Command } from '../../engine/commands.ts';
import { DEFAULT_RULEBOOK, Engine, RULEBOOKS, type RulebookName } from '../../engine/index.ts';
import { canonicalSymbol, formerSpellings } from '../protocol/symbology.ts';
import type { Clock } from '../runtime/time/clock.ts';
import { easternDay, formatTime, parseTime } from '../runtime/time/instant.ts';
import type { Db } from '../store/database.ts';
import { Journal, type JournalEntry, type TradingDay } from '../store/journal.ts';
import { keepOpeningCommand, openingCommands, standingSymbols } from '../store/opening-commands.ts';
import { recover, type SnapshotPoint } from './recovery.ts';
import { Timestamper } from './timestamper.ts';

/** A day opens with this many symbols. `openSymbolsInSlices` gives the rest. */
const SYMBOLS_AT_ONCE = 200;

/** Gives each command its time and number, runs it and hands on its entry. Every method runs inside a transaction. */
export class Sequencer {
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #journal: Journal;
  readonly #onEntry: (entry: JournalEntry) => void;
  readonly #time: Timestamper;
  readonly divergesAt: number | undefined;
  readonly startedFrom: SnapshotPoint;
  #day: TradingDay;
  #engine: Engine;
  #formerSpellings = new Map<string, string>();

  constructor(db: Db, clock: Clock, onEntry: (entry: JournalEntry) => void) {
    this.#db = db;
    this.#clock = clock;
    this.#onEntry = onEntry;
    this.#journal = new Journal(db);
    this.#day =
      this.#journal.latestDay() ??
      this.#journal.openDay(easternDay(clock()), RULEBOOKS[DEFAULT_RULEBOOK], formatTime(clock()));
    const { engine, startedFrom, lastTime, divergesAt } = recover(db, this.#journal, this.#day);
    this.#engine = engine;
    this.#formerSpellings = formerSpellings([...engine.symbols(), ...standingSymbols(db, this.#day.venue)]);
    this.#time = new Timestamper(parseTime(lastTime) ?? clock());
    this.divergesAt = divergesAt;
    this.startedFrom = startedFrom;
  }

  get day(): TradingDay {
    return this.#day;
  }

  /** One security has one book, though an earlier version may have begun that under another spelling. */
  spelling(text: string): string {
    const symbol = canonicalSymbol(text);
    return this.#formerSpellings.get(symbol) ?? (symbol !== text && this.#engine.symbol(text) ? text : symbol);
  }

  get timeMs(): number {
    return this.#time.epochMs;
  }

  get engine(): Engine {
    return this.#engine;
  }

  /** Moves the journal's time up to the clock, never back, and turns the day at Eastern midnight. */
  advance(): void {
    const now = this.#clock();
    if (!this.#time.isBehind(now)) return;
    const isNewDay = easternDay(now) > this.#day.day;
    // The close belongs to the day that it ends, so it follows the last time seen on that day.
    if (isNewDay) this.#endDay('system');
    this.#time.advanceTo(now);
    if (isNewDay) this.#openDay(this.#day.rulebook);
  }

  submit(given: Command, source: string): JournalEntry {
    const former = 'symbol' in given && given.symbol && this.#formerSpellings.get(given.symbol);
    const command = former ? { ...given, symbol: former } : given;
    const engine = this.#engine;
    const timed = { ...command, time: this.#time.next() };
    const events = engine.apply(timed);
    const entry = { dayId: this.#day.id, seq: engine.seq, source, command: timed, events };
    if (events[0]?.type !== 'rejected') keepOpeningCommand(this.#db, this.#day.venue, command);
    this.#onEntry(entry);
    return entry;
  }

  changeRulebook(rulebook: RulebookName, source: string): void {
    this.#endDay(source);
    this.#openDay(rulebook);
  }

  #endDay(source: string): void {
    if (this.#engine.seq > 0) this.submit({ type: 'close' }, source);
  }

  #openDay(name: RulebookName): void {
    const rulebook = RULEBOOKS[name];
    this.#day = this.#journal.openDay(this.#time.day, rulebook, this.#time.next());
    this.#engine = new Engine(rulebook);
    this.#formerSpellings = formerSpellings(standingSymbols(this.#db, rulebook.venue));
    for (const command of openingCommands(this.#db, rulebook.venue, SYMBOLS_AT_ONCE)) this.submit(command, 'system');
  }
}
