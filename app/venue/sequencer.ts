import type { Command } from '../../engine/commands.ts';
import type { EngineEvent } from '../../engine/events.ts';
import { DEFAULT_RULEBOOK, Engine, RULEBOOKS, type RulebookName } from '../../engine/index.ts';
import { canonicalSymbol, formerSpellings } from '../protocol/symbology.ts';
import type { Clock } from '../runtime/time/clock.ts';
import { easternDay, formatTime, parseTime } from '../runtime/time/instant.ts';
import type { Db } from '../store/database.ts';
import { Journal, type JournalEntry, type TradingDay } from '../store/journal.ts';
import { keepOpeningCommand, openingCommands, standingSymbols } from '../store/opening-commands.ts';
import { type EngineFault, type FailedCommands, faultRejection, isRetried, symbolAtFault } from './engine-faults.ts';
import { recover, type SnapshotPoint } from './recovery.ts';
import { Timestamper } from './timestamper.ts';

/** A day opens with this many symbols. `openSymbolsInSlices` gives the rest. */
const SYMBOLS_AT_ONCE = 100;

export interface SequencerHooks {
  /** An entry for the journal. */
  entered(entry: JournalEntry): void;
  /** The entries that the journal does not have yet. */
  unjournalled(): readonly JournalEntry[];
  faulted(fault: EngineFault): void;
  /** The rejection of a command that the engine cannot run. It is for the sender, and not for the journal. */
  refused(entry: JournalEntry): void;
}

/** Gives each command its time and number, runs it and hands on its entry. Every method runs inside a transaction. */
export class Sequencer {
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #journal: Journal;
  readonly #failed: FailedCommands;
  readonly #hooks: SequencerHooks;
  readonly divergesAt: number | undefined;
  readonly startedFrom: SnapshotPoint;
  #time: Timestamper;
  #day: TradingDay;
  #engine: Engine;
  #formerSpellings = new Map<string, string>();

  constructor(db: Db, clock: Clock, failed: FailedCommands, hooks: SequencerHooks) {
    this.#db = db;
    this.#clock = clock;
    this.#failed = failed;
    this.#hooks = hooks;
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
    const failedIn = this.#failed.symbolOf(command, this.#engine);
    if (failedIn !== undefined) {
      // A report's id comes from its command's number, so the halt is repeated to give the rejection one.
      if ('id' in command) this.halt(failedIn);
      return this.#refuse(command, source, failedIn);
    }
    const outcome = this.#run(command, source);
    return 'error' in outcome ? this.#contain(command, source, outcome.error) : outcome;
  }

  halt(symbol: string): void {
    if (!this.#failed.canHalt(symbol)) return;
    if ('error' in this.#run({ type: 'symbol', symbol, status: 'halted' }, 'system')) this.#failed.addSymbol(symbol);
  }

  changeRulebook(rulebook: RulebookName, source: string): void {
    this.#endDay(source);
    this.#openDay(rulebook);
  }

  /** The only way that the journal's time goes back: in a new day, so that each day's times still rise. */
  reopenAtClock(source: string): void {
    this.#endDay(source);
    this.#time = new Timestamper(this.#clock());
    this.#openDay(this.#day.rulebook);
  }

  #run(command: Command, source: string): JournalEntry | { readonly error: unknown } {
    const engine = this.#engine;
    const timed = { ...command, time: this.#time.next() };
    let events: EngineEvent[];
    try {
      events = engine.apply(timed);
    } catch (error) {
      this.#recoverEngine();
      return { error };
    }
    if (command.type === 'symbol' && command.status === 'trading') this.#failed.resume(command.symbol);
    const entry = { dayId: this.#day.id, seq: engine.seq, source, command: timed, events };
    if (events[0]?.type !== 'rejected') keepOpeningCommand(this.#db, this.#day.venue, command);
    this.#hooks.entered(entry);
    return entry;
  }

  /** The engine stopped halfway through a command, and has no undo. */
  #recoverEngine(): void {
    const { engine } = recover(this.#db, this.#journal, this.#day);
    for (const { dayId, command } of this.#hooks.unjournalled()) if (dayId === this.#day.id) engine.apply(command);
    this.#engine = engine;
  }

  #contain(command: Command, source: string, error: unknown): JournalEntry {
    const symbol = symbolAtFault(this.#engine, command);
    if (symbol !== undefined) this.#failed.add(command, symbol);
    this.#hooks.faulted({ command, source, error, symbol });
    const retried = isRetried(command) ? this.#run(command, source) : undefined;
    return retried && !('error' in retried) ? retried : this.#refuse(command, source, symbol);
  }

  #refuse(command: Command, source: string, symbol: string | undefined): JournalEntry {
    const { seq } = this.#engine;
    const events = [faultRejection(command, seq, symbol)];
    const entry = { dayId: this.#day.id, seq, source, command: { ...command, time: this.#time.next() }, events };
    this.#hooks.refused(entry);
    return entry;
  }

  #endDay(source: string): void {
    if (this.#engine.seq > 0) this.submit({ type: 'close' }, source);
  }

  #openDay(name: RulebookName): void {
    const rulebook = RULEBOOKS[name];
    this.#day = this.#journal.openDay(this.#time.day, rulebook, this.#time.next());
    this.#engine = new Engine(rulebook);
    this.#failed.clear();
    this.#formerSpellings = formerSpellings(standingSymbols(this.#db, rulebook.venue));
    for (const command of openingCommands(this.#db, rulebook.venue, SYMBOLS_AT_ONCE)) this.submit(command, 'system');
  }
}
