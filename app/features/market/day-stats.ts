import type { Rulebook } from '../../../engine/rulebooks.ts';
import type { Fold, Projection } from '../../replay/core/projection.ts';
import type { Step } from '../../replay/core/step.ts';
import { RLI_NEVER_ON, type RliTimer, withRli } from '../../replay/totals/rli-time.ts';
import { NO_TRADES, type TradeTotals, withoutTrade, withTrade } from '../../replay/totals/trade-totals.ts';
import { millisOf, nanosOf } from '../../runtime/time/instant.ts';
import type { Hours } from './vocabulary.ts';

/** What one symbol has done today. */
export interface SymbolStats {
  readonly symbol: string;
  /** The `seq` of the last command that touched the symbol, so that a screen can ask for only what has changed. */
  revision: number;
  /** The time of its last away quote. */
  quotedMs: number | null;
  trades: TradeTotals;
  /** In whole milliseconds, as the screens show it. */
  rli: RliTimer;
}

export interface DayCheckpoint {
  readonly seq: number;
  /** The time of the first quote or order. */
  readonly openedMs: number | null;
  /** The time of the close, unless an order has come since. */
  readonly closedMs: number | null;
  readonly symbols: readonly SymbolStats[];
}

const EMPTY_DAY: DayCheckpoint = { seq: 0, openedMs: null, closedMs: null, symbols: [] };

export const MARKET_TOTALS: Projection<DayCheckpoint> = {
  module: import.meta.url,
  name: 'MARKET_TOTALS',
  start: ({ rulebook }, checkpoint) => new DayStats(rulebook, checkpoint),
  merge(checkpoints) {
    const opened = checkpoints.flatMap(({ openedMs }) => openedMs ?? []);
    const closed = checkpoints.flatMap(({ closedMs }) => closedMs ?? []);
    return {
      seq: Math.max(0, ...checkpoints.map(({ seq }) => seq)),
      openedMs: opened.length > 0 ? Math.min(...opened) : null,
      closedMs: closed.length > 0 && closed.length === checkpoints.length ? Math.max(...closed) : null,
      symbols: checkpoints.flatMap(({ symbols }) => symbols).sort((a, b) => (a.symbol < b.symbol ? -1 : 1)),
    };
  },
};

/** What the Market and RLI screens show of one trading day. */
export class DayStats implements Fold<DayCheckpoint> {
  /** In order of first appearance, so that a place in the list holds all day. */
  readonly #symbols: Map<string, SymbolStats>;
  readonly #rulebook: Rulebook;
  #seq: number;
  #revision: number;
  #openedMs: number | null;
  #closedMs: number | null;

  constructor(rulebook: Rulebook, { seq, openedMs, closedMs, symbols }: DayCheckpoint = EMPTY_DAY) {
    this.#rulebook = rulebook;
    this.#symbols = new Map(symbols.map((stats) => [stats.symbol, { ...stats }]));
    this.#seq = seq;
    this.#revision = symbols.reduce((highest, { revision }) => Math.max(highest, revision), 0);
    this.#openedMs = openedMs;
    this.#closedMs = closedMs;
  }

  get seq(): number {
    return this.#seq;
  }

  /** The highest of any symbol. */
  get revision(): number {
    return this.#revision;
  }

  get symbols(): ReadonlyMap<string, Readonly<SymbolStats>> {
    return this.#symbols;
  }

  get isClosed(): boolean {
    return this.#closedMs !== null;
  }

  hours(nowMs: number): Hours {
    return { fromMs: this.#openedMs ?? nowMs, toMs: this.#closedMs ?? nowMs };
  }

  add({ seq, clock = 0n, command, events }: Step): void {
    this.#seq = seq;
    if (events[0]?.type === 'rejected') return;
    // A quote that leaves the NBBO as it was gives no event, but the book shows it.
    if (command?.type === 'quote') this.#touch(command.symbol).quotedMs = millisOf(clock);
    if (command?.type === 'symbol') this.#touch(command.symbol);
    // A market-wide halt shows in every symbol's status.
    if (command?.type === 'market' && command.status) for (const symbol of this.#symbols.keys()) this.#touch(symbol);
    if (command?.type === 'quote' || command?.type === 'order') this.#openedMs ??= millisOf(clock);
    if (command?.type === 'order') this.#closedMs = null;
    if (command?.type === 'close') this.#closedMs ??= millisOf(clock);

    for (const event of events) {
      if (event.type === 'rejected') continue;
      const stats = this.#touch(event.symbol);
      switch (event.type) {
        case 'trade':
        case 'print':
          stats.trades = withTrade(stats.trades, event, this.#rulebook);
          break;
        case 'broken':
          stats.trades = withoutTrade(stats.trades, event);
          break;
        case 'rli':
          stats.rli = withRli(stats.rli, event.side, nanosOf(millisOf(clock)));
          break;
        case 'accepted':
        case 'replaced':
        case 'repriced':
        case 'cancelled':
        case 'routed':
        case 'nbbo':
          break;
        default:
          event satisfies never;
      }
    }
  }

  /** A copy, which later steps do not change. */
  checkpoint(): DayCheckpoint {
    const symbols = Array.from(this.#symbols.values(), (stats) => ({ ...stats }));
    return { seq: this.#seq, openedMs: this.#openedMs, closedMs: this.#closedMs, symbols };
  }

  #touch(symbol: string): SymbolStats {
    let stats = this.#symbols.get(symbol);
    if (!stats) {
      stats = { symbol, revision: 0, quotedMs: null, trades: NO_TRADES, rli: RLI_NEVER_ON };
      this.#symbols.set(symbol, stats);
    }
    stats.revision = this.#revision = this.#seq;
    return stats;
  }
}
