import type { Command } from '../../../engine/commands.ts';
import { counted, listed } from '../../runtime/wording.ts';
import type { JournalEntry } from '../../store/journal.ts';
import { Backlog } from '../../venue/backlog.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { Transaction } from '../../venue/venue.ts';
import type { CachedSetting, HostSettings } from './common/settings.ts';

const SOURCE = 'staleness';
const BANNER = 'stale-quotes';
const NAMED_IN_BANNER = 5;

/** Knows which symbols' away quotes cannot be trusted. It warns of them, and tells the engine if the control is on. */
export class Staleness {
  readonly #context: HostContext;
  readonly #settings: CachedSetting<HostSettings>;
  /** When each symbol that is not stale had its last quote. */
  readonly #quotedMs = new Map<string, number>();
  readonly #stale = new Set<string>();
  /** Symbols that the engine may hold otherwise than `#stale` does. */
  readonly #unmarked: Backlog;
  #dayId: number;

  constructor(context: HostContext, settings: CachedSetting<HostSettings>) {
    const { venue } = context;
    this.#context = context;
    this.#settings = settings;
    this.#dayId = venue.day.id;
    venue.onBeforeCommand((command) => this.#before(command));
    this.#unmarked = new Backlog(venue, (symbol, transaction) => this.#mark(symbol, transaction));
    venue.onEntry((entry) => this.#after(entry));
    venue.onRollback(() => this.reconsider());
    // Nobody knows what the other markets did while the console was stopped.
    for (const symbol of this.#quotedSymbols()) {
      if (settings.get().staleness) this.#makeStale(symbol);
      else this.#quotedMs.set(symbol, venue.timeMs);
    }
  }

  /** Whether any symbol has had a quote today. */
  get hasQuotes(): boolean {
    return this.#quotedMs.size + this.#stale.size > 0;
  }

  /** The source of these symbols' quotes has disconnected or fallen silent. */
  lose(symbols: Iterable<string>): void {
    for (const symbol of symbols) if (this.#quotedMs.has(symbol)) this.#makeStale(symbol);
    this.#startSlices();
    this.warn();
  }

  /** The control was turned on or off, or the engine went back. */
  reconsider(): void {
    this.#unmarked.add(this.#stale);
  }

  /** Finds the quotes that have grown too old. */
  checkAges(nowMs: number): void {
    this.#followDay();
    const oldestMs = this.#oldestMs(nowMs);
    if (oldestMs > 0) for (const [symbol, atMs] of this.#quotedMs) if (atMs < oldestMs) this.#makeStale(symbol);
    this.#startSlices();
  }

  /** Keeps the banner true. A closed market needs no quotes. */
  warn(): void {
    const { banners, venue } = this.#context;
    const { size } = this.#stale;
    if (size === 0 || venue.engine.market().status === 'closed') {
      banners.clear(BANNER);
      return;
    }
    const names = this.#stale.values().take(NAMED_IN_BANNER).toArray();
    const which = size > names.length ? `${counted(size, 'symbol')}, such as ${listed(names)}` : listed(names);
    const effect = this.#settings.get().staleness
      ? "Until a symbol's next quote, its Retail and market orders are rejected and its pegs are suspended."
      : 'Orders still match against the last ones, because the stale-quote control is off.';
    banners.raise({ key: BANNER, tone: 'warning', text: `Away quotes are stale in ${which}. ${effect}` });
  }

  #quotedSymbols(): string[] {
    const { engine } = this.#context.venue;
    return engine.symbols().filter((symbol) => {
      const away = engine.symbol(symbol)?.away;
      return (away?.bid ?? away?.ask ?? null) !== null;
    });
  }

  #oldestMs(nowMs: number): number {
    const { staleness, maxQuoteAgeSeconds } = this.#settings.get();
    return staleness && maxQuoteAgeSeconds > 0 ? nowMs - 1_000 * maxQuoteAgeSeconds : 0;
  }

  #makeStale(symbol: string): void {
    this.#quotedMs.delete(symbol);
    this.#stale.add(symbol);
    if (this.#settings.get().staleness) this.#unmarked.add([symbol]);
  }

  #startSlices(): void {
    if (this.#unmarked.size > 0) this.#context.venue.transact(() => undefined).catch(() => undefined);
  }

  /** A new day's books have no quotes to distrust. */
  #followDay(): void {
    if (this.#dayId === this.#context.venue.day.id) return;
    this.#dayId = this.#context.venue.day.id;
    this.#quotedMs.clear();
    this.#stale.clear();
  }

  #before(command: Command): void {
    this.#followDay();
    if (command.type !== 'order') return;
    const oldestMs = this.#oldestMs(this.#context.venue.timeMs);
    if (oldestMs > 0 && (this.#quotedMs.get(command.symbol) ?? oldestMs) < oldestMs) this.#makeStale(command.symbol);
  }

  #after({ command, events, source }: JournalEntry): void {
    if (events[0]?.type === 'rejected' || source === SOURCE) return;
    if (command.type === 'quote') {
      this.#quotedMs.set(command.symbol, this.#context.venue.timeMs);
      this.#stale.delete(command.symbol);
    } else if (command.type === 'symbol' && this.#stale.has(command.symbol)) this.#unmarked.add([command.symbol]);
    else if (command.type === 'market' && command.listedOnly === false) this.reconsider();
  }

  #mark(symbol: string, { submit }: Transaction): number {
    const { engine } = this.#context.venue;
    const view = engine.symbol(symbol);
    const stale = this.#settings.get().staleness && this.#stale.has(symbol);
    // A `symbol` command would list a symbol that has only been quoted.
    const wouldList = engine.market().listedOnly && !view?.listed;
    if (view && view.stale !== stale && !wouldList) submit({ type: 'symbol', symbol, stale }, SOURCE);
    return 0;
  }
}
