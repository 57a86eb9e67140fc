import { type Decimal, formatPrice, type Price, type Rulebook } from '../../engine/index.ts';
import type { Input } from '../formats/open.ts';
import type { Counts } from '../formats/options.ts';
import type { FileRecord } from '../formats/records.ts';
import { formatTime, type Nanos } from '../runtime/time/instant.ts';
import { Player } from './player.ts';

export interface SymbolSummary {
  readonly symbol: string;
  readonly volume: number;
  readonly trades: number;
  readonly low: Decimal;
  readonly high: Decimal;
  readonly last: Decimal;
}

export interface Summary extends Counts {
  /** Shares traded, with each trade counted once. */
  readonly volume: number;
  readonly trades: number;
  /** Commands, or records of market data. */
  readonly records: number;
  readonly rejected: number;
  readonly openOrders: number;
  readonly gaps: number;
  /** Shares that the files themselves record as traded, where they hold executions as well as orders. */
  readonly recordedVolume?: number;
  /** Records about orders that were added before the file begins. */
  readonly unknownOrders?: number;
  /** Shares of such orders that traded. Their symbol is not known, so they are not in `volume`. */
  readonly unknownVolume?: number;
  readonly from?: string;
  readonly to?: string;
  /** Those that traded, the busiest first. */
  readonly symbols: readonly SymbolSummary[];
}

export async function summarize(input: Input, rulebook: Rulebook): Promise<Summary> {
  const tally = new Tally(new Player(input.mode, rulebook));
  for await (const batch of input.batches()) tally.add(batch);
  return tally.summary(input.counts());
}

class Tally {
  readonly #player: Player;
  readonly #symbols = new Map<string, { volume: number; trades: number; low: Price; high: Price; last: Price }>();
  #rejected = 0;
  #gaps = 0;
  #recordedVolume: number | undefined;
  #from: Nanos | undefined;
  #to: Nanos | undefined;

  constructor(player: Player) {
    this.#player = player;
  }

  add(batch: readonly FileRecord[]): void {
    for (const record of batch) {
      if (record.kind === 'gap') this.#gaps++;
      else if (record.kind === 'recorded' && record.recorded.type === 'trade') {
        this.#recordedVolume = (this.#recordedVolume ?? 0) + record.recorded.qty;
      }
      for (const event of this.#player.apply(record)) {
        if (event.type === 'trade' || event.type === 'print') this.#trade(event.symbol, event.qty, event.price);
        else if (event.type === 'rejected') this.#rejected++;
      }
    }
    this.#from ??= batch.find(({ time }) => time !== undefined)?.time;
    this.#to = batch.at(-1)?.time ?? this.#to;
  }

  summary(counts: Counts): Summary {
    const player = this.#player;
    const symbols = [...this.#symbols].map(([symbol, { volume, trades, low, high, last }]) => {
      return { symbol, volume, trades, low: formatPrice(low), high: formatPrice(high), last: formatPrice(last) };
    });
    return {
      volume: symbols.reduce((sum, { volume }) => sum + volume, 0),
      trades: symbols.reduce((sum, { trades }) => sum + trades, 0),
      records: player.seq,
      ...counts,
      rejected: this.#rejected,
      openOrders: player.symbols().reduce((sum, symbol) => sum + player.openOrders(symbol), 0),
      gaps: this.#gaps,
      recordedVolume: this.#recordedVolume,
      unknownOrders: player.market.unmatched.changes || undefined,
      unknownVolume: player.market.unmatched.shares || undefined,
      from: this.#from === undefined ? undefined : formatTime(this.#from),
      to: this.#to === undefined ? undefined : formatTime(this.#to),
      symbols: symbols.sort((a, b) => b.volume - a.volume || (a.symbol < b.symbol ? -1 : 1)),
    };
  }

  #trade(symbol: string, qty: number, price: Price): void {
    const totals = this.#symbols.get(symbol);
    if (totals) {
      totals.volume += qty;
      totals.trades++;
      totals.low = Math.min(totals.low, price);
      totals.high = Math.max(totals.high, price);
      totals.last = price;
    } else this.#symbols.set(symbol, { volume: qty, trades: 1, low: price, high: price, last: price });
  }
}
