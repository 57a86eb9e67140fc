import type { Rulebook } from '../../../engine/rulebooks.ts';
import type { FileRecord, RecordedTrade } from '../../formats/common/records.ts';
import { NO_TRADES, type TradeTotals, withTrade } from './trade-totals.ts';

type Terms = Pick<RecordedTrade, 'qty' | 'price'>;

interface Traded {
  /** Of the trades that nothing amends, which can be added up as they come. */
  settled: TradeTotals;
  /** The others, in order. One that was broken has no terms. */
  readonly amended: Map<RecordedTrade, { terms: Terms | undefined; readonly after: number }>;
}

/** What order logs say traded, which is the truth of it even where the orders that they hold would not give it. */
export class RecordedTotals {
  readonly #rulebook: Rulebook;
  readonly #symbols = new Map<string, Traded>();
  #hasLogged = false;

  constructor(rulebook: Rulebook) {
    this.#rulebook = rulebook;
  }

  take(records: readonly FileRecord[]): void {
    for (const record of records) {
      const recorded = record.kind === 'recorded' ? record.recorded : undefined;
      if (recorded?.type === 'trade' && !recorded.logged?.isDisputed) this.#add(recorded);
      if (recorded?.type !== 'amended') continue;
      const amended = this.#symbols.get(recorded.trade.symbol)?.amended.get(recorded.trade);
      if (amended) amended.terms = recorded.corrected;
    }
  }

  /** By symbol, or nothing if no order log reports a trade. */
  totals(): Map<string, TradeTotals> | undefined {
    if (!this.#hasLogged) return undefined;
    return new Map(Array.from(this.#symbols, ([symbol, traded]) => [symbol, this.#totalOf(traded)]));
  }

  #add(trade: RecordedTrade): void {
    const traded: Traded = this.#symbols.get(trade.symbol) ?? { settled: NO_TRADES, amended: new Map() };
    this.#symbols.set(trade.symbol, traded);
    this.#hasLogged ||= trade.logged !== undefined;
    if (trade.isAmended) traded.amended.set(trade, { terms: trade, after: traded.settled.trades });
    else traded.settled = withTrade(traded.settled, trade, this.#rulebook);
  }

  #totalOf({ settled, amended }: Traded): TradeTotals {
    let totals = settled;
    for (const { terms, after } of amended.values()) {
      const added = terms
        ? withTrade(totals, terms, this.#rulebook)
        : { ...totals, brokenTrades: totals.brokenTrades + 1 };
      totals = after === settled.trades ? added : { ...added, last: totals.last };
    }
    return totals;
  }
}
