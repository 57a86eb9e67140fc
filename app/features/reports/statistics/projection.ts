import type { OrderCommand } from '../../../../engine/commands.ts';
import type { RliSide, TradeEvent } from '../../../../engine/events.ts';
import type { Rulebook } from '../../../../engine/rulebooks.ts';
import type { Fold, Projection } from '../../../replay/core/projection.ts';
import type { Step } from '../../../replay/core/step.ts';
import type { KnownBreaks } from '../../../replay/projection-store/projection-store.ts';
import { forgetFinished, type LiveRetailOrders } from '../../../replay/totals/retail-orders.ts';
import { RLI_NEVER_ON, type RliTimer, withRli } from '../../../replay/totals/rli-time.ts';
import { NO_TRADES, type TradeTotals, withTrade } from '../../../replay/totals/trade-totals.ts';
import type { Day, Nanos } from '../../../runtime/time/instant.ts';
import {
  type MarkOuts,
  markClose,
  markFill,
  markHalt,
  markOutsAfter,
  markQuote,
  markUpTo,
  noMarkOuts,
  OTHER_FLOW,
} from './mark-outs.ts';
import {
  countFill,
  countOrder,
  countProvider,
  isProgramFill,
  type ProviderTotals,
  type RetailFill,
  retailFillOf,
} from './retail-fill.ts';
import { type Measures, Sums } from './sums.ts';

export interface ReportOptions extends KnownBreaks {
  /** Keeps each Retail fill, to list the trades behind a figure. */
  readonly keepsFills: boolean;
}

/** Consecutive steps of one day. If a file's times go back to an earlier day, that day has several of these. */
export interface DayTotals {
  readonly day: Day;
  readonly firstSeq: number;
  /** The first and latest times on record. */
  from: Nanos | undefined;
  to: Nanos | undefined;
  /** Whether it counts as a trading day. */
  traded: boolean;
  readonly symbols: Map<string, SymbolTotals>;
  readonly fills: RetailFill[];
  /** The `tradeId` of each break. Its trade is in the totals unless the options named it beforehand. */
  readonly breaks: string[];
}

export interface SymbolTotals {
  trades: TradeTotals;
  /** Retail Orders and their fills, by the member that entered them. */
  readonly members: Map<string, RmoTotals>;
  readonly markOuts: MarkOuts;
  rliSide: RliSide;
  /**
   * A group of symbols cannot know when the day began, so both timers start at time 0. The time on during the day is
   * `rli` read at its end, less `rliAtOpen` read at its start.
   */
  rli: RliTimer;
  rliAtOpen: RliTimer;
}

export interface RmoTotals {
  readonly measures: Measures;
  readonly providers: Map<string, ProviderTotals>;
}

export interface ReportState {
  readonly live: LiveRetailOrders;
  readonly days: DayTotals[];
}

/** Each day's sums, mark-outs, RLI time and Retail fills, from which every report is drawn. */
export const REPORT_TOTALS: Projection<ReportState, DayTotals[], ReportOptions> = {
  module: import.meta.url,
  name: 'REPORT_TOTALS',
  start: ({ rulebook, options }, checkpoint = { live: new Map(), days: [] }) =>
    new ReportFold(rulebook, options, checkpoint),
  merge: mergeDays,
};

/** Empty totals to follow `before`, in which each symbol keeps its RLI and its midpoint. */
export function totalsAfter(before: DayTotals | undefined, { day, seq, clock }: DayStart): DayTotals {
  const symbols = new Map<string, SymbolTotals>();
  for (const [symbol, { rliSide, markOuts }] of before?.symbols ?? []) {
    symbols.set(symbol, emptyTotals(rliSide, markOutsAfter(markOuts, day === before?.day)));
  }
  return { day, firstSeq: seq, from: clock, to: clock, traded: false, symbols, fills: [], breaks: [] };
}

type DayStart = Pick<Step, 'day' | 'seq' | 'clock'>;

function emptyTotals(rliSide: RliSide, markOuts: MarkOuts): SymbolTotals {
  const rli = withRli(RLI_NEVER_ON, rliSide, 0n);
  return { trades: NO_TRADES, members: new Map(), markOuts, rliSide, rli, rliAtOpen: rli };
}

class ReportFold implements Fold<ReportState> {
  readonly #rulebook: Rulebook;
  readonly #options: ReportOptions;
  readonly #state: ReportState;

  constructor(rulebook: Rulebook, options: ReportOptions, state: ReportState) {
    this.#rulebook = rulebook;
    this.#options = options;
    this.#state = state;
  }

  add(step: Step): void {
    const { command } = step;
    const { live } = this.#state;
    const day = this.#dayOf(step);
    for (const event of step.events) {
      switch (event.type) {
        case 'accepted':
          day.traded = true;
          if (command?.type !== 'order' || !command.retail) break;
          live.set(command.id, command);
          countOrder(new Sums(rmoTotalsOf(day, command).measures), command);
          break;
        case 'trade':
        case 'print': {
          if (event.type === 'trade' && this.#options.brokenTrades?.has(event.tradeId)) break;
          const totals = totalsOf(day, event.symbol);
          totals.trades = withTrade(totals.trades, event, this.#rulebook);
          if (event.type === 'print') day.traded = true;
          else {
            const taker = live.get(event.taker);
            markFill(totals.markOuts, taker?.member ?? OTHER_FLOW, event, step.clock);
            this.#fill(day, step, event, taker);
            this.#fill(day, step, event, live.get(event.maker));
          }
          break;
        }
        case 'rli': {
          const totals = totalsOf(day, event.symbol);
          totals.rliSide = event.side;
          totals.rli = withRli(totals.rli, event.side, day.to ?? 0n);
          if (day.to === undefined) totals.rliAtOpen = totals.rli;
          break;
        }
        case 'nbbo':
          markQuote(totalsOf(day, event.symbol).markOuts, event.bid, event.ask, step.clock);
          break;
        case 'broken':
          day.breaks.push(event.tradeId);
          break;
        case 'rejected':
        case 'replaced':
        case 'repriced':
        case 'cancelled':
        case 'routed':
          break;
        default:
          event satisfies never;
      }
    }
    followStatus(day, step);
    forgetFinished(live, step);
  }

  checkpoint(): ReportState {
    return this.#state;
  }

  #dayOf(step: Step): DayTotals {
    const { days } = this.#state;
    let totals = days.at(-1);
    if (totals?.day !== step.day) {
      totals = totalsAfter(totals, step);
      days.push(totals);
    }
    totals.from ??= step.clock;
    totals.to = step.clock;
    return totals;
  }

  #fill(day: DayTotals, step: Step, trade: TradeEvent, order: OrderCommand | undefined): void {
    if (!order) return;
    const fill = retailFillOf(step, trade, order, this.#rulebook);
    day.traded = true;
    const { measures, providers } = rmoTotalsOf(day, order);
    countFill(new Sums(measures), fill, trade);
    if (isProgramFill(fill)) countProvider(providers, fill);
    if (this.#options.keepsFills) day.fills.push(fill);
  }
}

/** Halts and the close have no events of their own. */
function followStatus(day: DayTotals, { command, events, clock }: Step): void {
  if (command?.type !== 'symbol' && command?.type !== 'market' && command?.type !== 'close') return;
  const status = command.type === 'close' ? 'closed' : command.status;
  if (status === undefined || events.some(({ type }) => type === 'rejected')) return;
  if (command.type === 'symbol') {
    markHalt(totalsOf(day, command.symbol).markOuts, 'symbol', status === 'halted', clock);
    return;
  }
  for (const { markOuts } of day.symbols.values()) {
    if (status === 'closed') markClose(markOuts, clock);
    else markHalt(markOuts, 'market', status === 'halted', clock);
  }
}

function totalsOf({ symbols }: DayTotals, symbol: string): SymbolTotals {
  let totals = symbols.get(symbol);
  if (!totals) {
    totals = emptyTotals('none', noMarkOuts());
    symbols.set(symbol, totals);
  }
  return totals;
}

function rmoTotalsOf(day: DayTotals, { symbol, member }: OrderCommand): RmoTotals {
  const { members } = totalsOf(day, symbol);
  let totals = members.get(member);
  if (!totals) {
    totals = { measures: new Map(), providers: new Map() };
    members.set(member, totals);
  }
  return totals;
}

/**
 * No day comes twice in a source that is split, so there the groups' totals are joined by day. Only here is it known
 * how far a day's record runs, so the fills that still wait for a mark-out are measured, in the checkpoints themselves.
 */
function mergeDays(checkpoints: readonly ReportState[]): DayTotals[] {
  const all = checkpoints.flatMap(({ days }) => days).sort((a, b) => a.firstSeq - b.firstSeq);
  const joined = Map.groupBy(all, (totals) => (checkpoints.length > 1 ? totals.day : totals));
  return Array.from(joined.values(), (parts) => {
    const times = parts.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()).sort((a, b) => Number(a - b));
    const fills = parts.flatMap((part) => part.fills);
    const symbols = new Map(parts.flatMap((part) => [...part.symbols]));
    for (const { markOuts } of symbols.values()) markUpTo(markOuts, times.at(-1));
    return {
      ...(parts[0] as DayTotals),
      from: times[0],
      to: times.at(-1),
      traded: parts.some(({ traded }) => traded),
      breaks: parts.flatMap(({ breaks }) => breaks),
      symbols,
      fills: fills.sort((a, b) => a.seq - b.seq || Number(a.symbol > b.symbol) - Number(a.symbol < b.symbol)),
    };
  });
}
