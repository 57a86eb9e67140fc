import type { BreakCommand } from '../../../../engine/commands.ts';
import { tradeIdOf } from '../../../../engine/events.ts';
import { NOT_RETAIL, TradeLog } from '../../../../engine/trade-log.ts';
import type { StepEvent } from '../input/steps.ts';

/**
 * The trades that happened, under the ids that the venue gave them. The audit's engine cannot say what a break names:
 * a repair plays more or fewer commands than the venue did, and makes none of the recorded trades.
 */
export class RecordedTrades {
  readonly #bySymbol = new Map<string, TradeLog>();

  /** The events of step `seq`, with each trade numbered by that step. */
  number(seq: number, events: readonly StepEvent[]): readonly StepEvent[] {
    if (!events.some(({ type }) => type === 'trade')) return events;
    let place = 0;
    return events.map((event) => {
      if (event.type !== 'trade') return event;
      const trades = this.#bySymbol.get(event.symbol) ?? new TradeLog();
      this.#bySymbol.set(event.symbol, trades);
      trades.add(seq, ++place, event.qty, event.price, event.improvement ?? NOT_RETAIL);
      const tradeId = tradeIdOf(seq, place);
      return event.tradeId === tradeId ? event : { ...event, tradeId };
    });
  }

  break(seq: number, { symbol, tradeId }: BreakCommand): StepEvent {
    const broken = this.#bySymbol.get(symbol)?.break(tradeId) ?? 'unknown';
    if (typeof broken !== 'string') return { type: 'broken', seq, tradeId, symbol, ...broken };
    const text =
      broken === 'unknown'
        ? `${symbol} has no trade ${tradeId}, so it cannot be broken.`
        : `Trade ${tradeId} in ${symbol} is already broken.`;
    return { type: 'rejected', seq, id: tradeId, reason: 'invalid', text };
  }
}
