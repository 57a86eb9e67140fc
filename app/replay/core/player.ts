import { type DepthView, Engine, type Rulebook } from '../../../engine/index.ts';
import type { Mode } from '../../formats/common/options.ts';
import type { FileRecord, MarketChange } from '../../formats/common/records.ts';
import { MarketDataBook, type MarketSnapshot } from '../../formats/market-data/book.ts';
import type { PlayedEvent, Step } from './step.ts';

export type { PlayedEvent };

/** JSON-safe. */
export interface PlayerSnapshot {
  readonly mode: Mode;
  readonly seq: number;
  readonly engine: ReturnType<Engine['snapshot']>;
  readonly market: MarketSnapshot;
}

const NO_EVENTS: readonly PlayedEvent[] = [];

/** Plays records: commands through the engine, and market data into the book that it describes. */
export class Player {
  readonly mode: Mode;
  readonly engine: Engine;
  readonly market: MarketDataBook;
  /** The commands, or records of market data, played so far. */
  seq = 0;

  constructor(mode: Mode, start: Rulebook | Engine, market = new MarketDataBook()) {
    this.mode = mode;
    this.engine = start instanceof Engine ? start : new Engine(start);
    this.market = market;
  }

  static restore({ mode, seq, engine, market }: PlayerSnapshot): Player {
    return Object.assign(new Player(mode, Engine.restore(engine), MarketDataBook.restore(market)), { seq });
  }

  /** Gaps and what a venue recorded change nothing, and do not count in `seq`. */
  apply(record: FileRecord): readonly PlayedEvent[] {
    if (record.kind === 'market') return this.market.apply(record.change, ++this.seq);
    if (record.kind !== 'command') return NO_EVENTS;
    this.seq++;
    return this.engine.apply(record.command);
  }

  /** Plays a step under its own `seq`, and gives it its events. */
  play(step: Step): void {
    const { seq, command, input } = step;
    this.seq = seq;
    step.events = command ? this.engine.applyAt(seq, command) : this.market.apply(input as MarketChange, seq);
  }

  depth(symbol: string, levels = Number.POSITIVE_INFINITY): DepthView {
    return this.mode === 'orders' ? this.engine.depth(symbol, levels) : this.market.depth(symbol, levels);
  }

  symbols(): readonly string[] {
    return this.mode === 'orders' ? this.engine.symbols() : this.market.symbols();
  }

  openOrders(symbol: string): number {
    return this.mode === 'orders' ? (this.engine.symbol(symbol)?.restingOrders ?? 0) : this.market.openOrders(symbol);
  }

  snapshot(): PlayerSnapshot {
    return { mode: this.mode, seq: this.seq, engine: this.engine.snapshot(), market: this.market.snapshot() };
  }
}
