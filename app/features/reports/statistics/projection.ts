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
import { countFill, countOrder, type RetailFill, retailFillOf } from './retail-fill.ts';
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
  readonly members: Map<string, Measures>;
  rliSide: RliSide;
  /**
   * A group of symbols cannot know when the day began, so both timers start at time 0. The time on during the day is
   * `rli` read at its end, less `rliAtOpen` read at its start.
   */
  rli: RliTimer;
  rliAtOpen: RliTimer;
}

export interface ReportState {
  readonly live: LiveRetailOrders;
  readonly days: DayTotals[];
}

/** Each day's sums, RLI time and Retail fills, from which every report is drawn. */
export const REPORT_TOTALS: Projection<ReportState, DayTotals[], ReportOptions> = {
  module: import.meta.url,
  name: 'REPORT_TOTALS',
  start: ({ rulebook, options }, checkpoint = { live: new Map(), days: [] }) =>
    new ReportFold(rulebook, options, checkpoint),
  merge: mergeDays,
};

/** Empty totals to follow `before`, in which an RLI that was on stays on. */
export function totalsAfter(before: DayTotals | undefined, { day, seq, clock }: DayStart): DayTotals {
  const lit = [...(before?.symbols ?? [])].filter(([, { rliSide }]) => rliSide !== 'none');
  const symbols = new Map(lit.map(([symbol, { rliSide }]) => [symbol, emptyTotals(rliSide)]));
  return { day, firstSeq: seq, from: clock, to: clock, traded: false, symbols, fills: [], breaks: [] };
}

type DayStart = Pick<Step, 'day' | 'seq' | 'clock'>;

function emptyTotals(rliSide: RliSide): SymbolTotals {
  const rli = withRli(RLI_NEVER_ON, rliSide, 0n);
  return { trades: NO_TRADES, members: new Map(), rliSide, rli, rliAtOpen: rli };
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
          countOrder(sumsOf(day, command), command);
          break;
        case 'trade':
        case 'print': {
          if (event.type === 'trade' && this.#options.brokenTrades?.has(event.tradeId)) break;
          const totals = totalsOf(day, event.symbol);
          totals.trades = withTrade(totals.trades, event, this.#rulebook);
          if (event.type === 'print') day.traded = true;
          else for (const id of [event.taker, event.maker]) this.#fill(day, step, event, live.get(id));
          break;
        }
        case 'rli': {
          const totals = totalsOf(day, event.symbol);
          totals.rliSide = event.side;
          totals.rli = withRli(totals.rli, event.side, day.to ?? 0n);
          if (day.to === undefined) totals.rliAtOpen = totals.rli;
          break;
        }
        case 'broken':
          day.breaks.push(event.tradeId);
          break;
        case 'rejected':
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
    countFill(sumsOf(day, order), fill, trade);
    if (this.#options.keepsFills) day.fills.push(fill);
  }
}

function totalsOf({ symbols }: DayTotals, symbol: string): SymbolTotals {
  let totals = symbols.get(symbol);
  if (!totals) {
    totals = emptyTotals('none');
    symbols.set(symbol, totals);
  }
  return totals;
}

function sumsOf(day: DayTotals, { symbol, member }: OrderCommand): Sums {
  const { members } = totalsOf(day, symbol);
  if (!members.has(member)) members.set(member, new Map());
  return new Sums(members.get(member));
}

/** No day comes twice in a source that is split, so there the groups' totals are joined by day. */
function mergeDays(checkpoints: readonly ReportState[]): DayTotals[] {
  const all = checkpoints.flatMap(({ days }) => days).sort((a, b) => a.firstSeq - b.firstSeq);
  const joined = Map.groupBy(all, (totals) => (checkpoints.length > 1 ? totals.day : totals));
  return Array.from(joined.values(), (parts) => {
    const times = parts.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()).sort((a, b) => Number(a - b));
    const fills = parts.flatMap((part) => part.fills);
    return {
      ...(parts[0] as DayTotals),
      from: times[0],
      to: times.at(-1),
      traded: parts.some(({ traded }) => traded),
      breaks: parts.flatMap(({ breaks }) => breaks),
      symbols: new Map(parts.flatMap(({ symbols }) => [...symbols])),
      fills: fills.sort((a, b) => a.seq - b.seq || Number(a.symbol > b.symbol) - Number(a.symbol < b.symbol)),
    };
  });
}
