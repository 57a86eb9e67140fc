import { parseTradeId, type TradeEvent } from '../../../engine/events.ts';
import { formatPrice } from '../../../engine/price.ts';
import { EXEC_ID_WIDTH, execNumber, inBase36 } from '../../protocol/orders/ids.ts';
import { journalSource } from '../../replay/journal-source.ts';
import type { Journal, JournalEntry, TradingDay } from '../../store/journal.ts';
import { costOf, formatMoney } from './money.ts';
import { type FeePricer, TRADE_ROLES } from './pricing.ts';

export const FILL_COLUMNS = [
  ...['time', 'venue', 'member', 'event', 'tradeId', 'execId', 'execId36', 'fixExecId', 'order', 'symbol', 'side'],
  ...['qty', 'price', 'kind', 'code', 'rate', 'amount'],
].map((key) => ({ key }));

type Events = JournalEntry['events'];

/** A member's fills of one day, a page at a time. A break repeats its fill with the size and amount negated. */
export function* fillRows(journal: Journal, pricer: FeePricer, day: TradingDay, member: string): Generator<object[]> {
  function rowsOf(tradeId: string, events: Events, event: 'fill' | 'break', time?: string): object[] {
    const index = events.findIndex((each) => each.type === 'trade' && each.tradeId === tradeId) + 1;
    const trade = events[index - 1] as TradeEvent;
    const execId = String(execNumber({ dayId: day.id, seq: trade.seq, index }));
    const qty = event === 'fill' ? trade.qty : -trade.qty;
    return TRADE_ROLES.filter((role) => trade[`${role}Member`] === member).map((role) => {
      const fee = pricer.feeOf(day, trade, role);
      const buys = (trade.side === 'buy') === (role === 'taker');
      return {
        ...{ time, venue: day.venue, member, event, tradeId, execId, execId36: inBase36(execId, EXEC_ID_WIDTH) },
        fixExecId: `${day.id}-${trade.seq}-${index}${buys ? 'B' : 'S'}`,
        ...{
          order: trade[role],
          symbol: trade.symbol,
          side: buys ? 'buy' : 'sell',
          qty,
          price: formatPrice(trade.price),
        },
        ...{ ...fee, amount: formatMoney(costOf(qty, fee.rate)) },
      };
    });
  }

  const eventsOf = (tradeId: string): Events =>
    journal.page(day.id, (parseTradeId(tradeId)?.seq ?? 0) - 1, 1)[0]?.events ?? [];

  for (const { steps } of journalSource(journal, day.id).read()) {
    yield steps.flatMap(({ command, events }) =>
      (events as Events).flatMap((event) => {
        if (event.type === 'broken') return rowsOf(event.tradeId, eventsOf(event.tradeId), 'break', command?.time);
        const isOwn = event.type === 'trade' && (event.takerMember === member || event.makerMember === member);
        return isOwn ? rowsOf(event.tradeId, events as Events, 'fill', command?.time) : [];
      }),
    );
  }
}
