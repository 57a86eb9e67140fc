import {
  type Decimal,
  formatPrice,
  type Price,
  RULEBOOKS,
  type Rulebook,
  type RulebookName,
} from '../../engine/index.ts';
import type { Counts } from '../formats/common/options.ts';
import { isOrderLog } from '../formats/common/options.ts';
import type { Batches } from '../formats/input/detected-file.ts';
import type { Input } from '../formats/open.ts';
import { formatTime } from '../runtime/time/instant.ts';
import type { Player } from './core/player.ts';
import type { Fold, Projection } from './core/projection.ts';
import type { Step } from './core/step.ts';
import { filesSource } from './files-source.ts';
import { project } from './runner.ts';
import { RecordedTotals } from './totals/recorded-totals.ts';
import { NO_TRADES, type TradeTotals, withoutTrade, withTrade } from './totals/trade-totals.ts';

export interface SymbolSummary {
  readonly symbol: string;
  readonly volume: number;
  readonly trades: number;
  readonly low: Decimal;
  readonly high: Decimal;
  readonly last: Decimal;
}

export interface Summary extends Counts {
  /** Shares traded, with each trade counted once: those that order logs report, or else those that the engine gives. */
  readonly volume: number;
  readonly trades: number;
  /** They are in no other figure. */
  readonly brokenTrades: number;
  /** Commands, or records of market data. */
  readonly records: number;
  readonly rejected: number;
  readonly openOrders: number;
  readonly gaps: number;
  /** Shares that the files themselves record as traded, where they hold executions as well as orders. */
  readonly recordedVolume?: number;
  /** What the engine gives for order logs' requests, where that is not `volume`. */
  readonly replayedVolume?: number;
  /** Records about orders that were added before the file begins. */
  readonly unknownOrders?: number;
  /** Shares of such orders that traded. Their symbol is not known, so they are not in `volume`. */
  readonly unknownVolume?: number;
  readonly from?: string;
  readonly to?: string;
  /** Those that traded, the busiest first. */
  readonly symbols: readonly SymbolSummary[];
}

interface SummaryState {
  readonly traded: ReadonlyMap<string, TradeTotals>;
  readonly rejected: number;
  readonly openOrders: number;
  readonly unknownOrders: number;
  readonly unknownVolume: number;
}

export const SUMMARY: Projection<SummaryState> = {
  module: import.meta.url,
  name: 'SUMMARY',
  start: ({ rulebook, player }, checkpoint) => new SummaryFold(rulebook, player, checkpoint),
  merge: (groups) => ({
    traded: new Map(groups.flatMap(({ traded }) => [...traded])),
    rejected: sum(groups, ({ rejected }) => rejected),
    openOrders: sum(groups, ({ openOrders }) => openOrders),
    unknownOrders: sum(groups, ({ unknownOrders }) => unknownOrders),
    unknownVolume: sum(groups, ({ unknownVolume }) => unknownVolume),
  }),
};

export async function summarize(input: Input, rulebook: RulebookName): Promise<Summary> {
  const recorded = new RecordedTotals(RULEBOOKS[rulebook]);
  async function* batches(): Batches {
    for await (const batch of input.batches()) {
      recorded.take(batch);
      yield batch;
    }
  }
  const hasLogs = input.sources.some(({ format }) => isOrderLog(format));
  const { result, extent } = await project(
    filesSource(hasLogs ? { ...input, batches } : input, rulebook),
    SUMMARY,
    undefined,
  );
  const totals = recorded.totals() ?? result.traded;
  const price = (units: Price | null): Decimal => formatPrice(units as Price);
  const traded = [...totals].filter(([, { trades }]) => trades > 0);
  const symbols = traded.map(([symbol, { volume, trades, low, high, last }]) => {
    return { symbol, volume, trades, low: price(low), high: price(high), last: price(last) };
  });
  const [volume, replayed] = [totals, result.traded].map((each) => sum([...each.values()], (one) => one.volume)) as [
    number,
    number,
  ];
  return {
    volume,
    trades: sum(symbols, ({ trades }) => trades),
    brokenTrades: sum([...totals.values()], ({ brokenTrades }) => brokenTrades),
    records: extent.steps,
    ...input.counts(),
    rejected: result.rejected,
    openOrders: result.openOrders,
    gaps: extent.gaps,
    recordedVolume: extent.recordedVolume,
    replayedVolume: replayed === volume ? undefined : replayed,
    unknownOrders: result.unknownOrders || undefined,
    unknownVolume: result.unknownVolume || undefined,
    from: extent.from === undefined ? undefined : formatTime(extent.from),
    to: extent.to === undefined ? undefined : formatTime(extent.to),
    symbols: symbols.sort((a, b) => b.volume - a.volume || (a.symbol < b.symbol ? -1 : 1)),
  };
}

class SummaryFold implements Fold<SummaryState> {
  readonly #rulebook: Rulebook;
  readonly #player: Player | undefined;
  readonly #traded: Map<string, TradeTotals>;
  #rejected: number;

  constructor(rulebook: Rulebook, player: Player | undefined, checkpoint?: SummaryState) {
    this.#rulebook = rulebook;
    this.#player = player;
    this.#traded = new Map(checkpoint?.traded);
    this.#rejected = checkpoint?.rejected ?? 0;
  }

  add({ events }: Step): void {
    for (const event of events) {
      switch (event.type) {
        case 'trade':
        case 'print':
          this.#traded.set(event.symbol, withTrade(this.#traded.get(event.symbol) ?? NO_TRADES, event, this.#rulebook));
          break;
        case 'broken':
          this.#traded.set(event.symbol, withoutTrade(this.#traded.get(event.symbol) ?? NO_TRADES, event));
          break;
        case 'rejected':
          this.#rejected++;
          break;
        case 'accepted':
        case 'replaced':
        case 'repriced':
        case 'cancelled':
        case 'routed':
        case 'rli':
        case 'nbbo':
          break;
        default:
          event satisfies never;
      }
    }
  }

  checkpoint(): SummaryState {
    const player = this.#player;
    return {
      traded: new Map(this.#traded),
      rejected: this.#rejected,
      openOrders: player ? sum(player.symbols(), (symbol) => player.openOrders(symbol)) : 0,
      unknownOrders: player?.market.unmatched.changes ?? 0,
      unknownVolume: player?.market.unmatched.shares ?? 0,
    };
  }
}

function sum<Item>(items: readonly Item[], amountOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}
