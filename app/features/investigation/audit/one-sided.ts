import { formatPrice, parsePrice } from '../../../../engine/price.ts';
import { dollars, listed, shares } from '../../../runtime/wording.ts';
import { breachOf, typeOneBreach } from './breaches.ts';
import { contextOf, type Discrepancy, type MarketBefore, tradeText } from './discrepancies.ts';
import type { RecordedTrade } from './match-fills.ts';

// A trade with an order that the files lack cannot be played again. This is what can still be said of it.

export function lacksAParty({ logged }: RecordedTrade): boolean {
  return logged !== undefined && (logged.taker.isMissing || logged.maker.isMissing);
}

/** Which of its orders the files lack, as a sentence. */
export function lackText({ logged, taker, maker }: RecordedTrade): string {
  if (logged?.taker.isMissing && logged.maker.isMissing) return 'Neither order is in the files.';
  if (!logged?.taker.isMissing && !logged?.maker.isMissing)
    return 'The same order also traded with one that the files lack.';
  const [id, role] = logged.taker.isMissing ? [taker, 'incoming'] : [maker, 'resting'];
  return `The other side, the ${role} order${id === null ? '' : ` ${id}`}, is not in the files.`;
}

/** What is wrong with a step's trades, whatever the missing orders were. `market` has not been given the step. */
export function plainDiscrepancies(market: MarketBefore, trades: readonly RecordedTrade[]): Discrepancy[] {
  const filled = new Map<string, number>();
  const found = trades.flatMap((trade): Discrepancy[] => {
    const { symbol, qty, price, file, line } = trade;
    const orders = [trade.taker, trade.maker].filter((id) => id !== null);
    for (const id of orders) filled.set(id, (filled.get(id) ?? 0) + qty);
    const context = contextOf(market, trade);
    // With no quote at all, nothing would seem to improve.
    const isQuoted = context.away !== undefined && (context.away.bid ?? context.away.ask) !== null;
    const breach =
      (isQuoted ? (breachOf(context, price) ?? typeOneBreach(context, price)) : undefined) ??
      ownTermsBreach(market, trade, filled);
    if (!breach) return [];
    return [
      {
        kind: breach.kind,
        text: `The record has ${tradeText(trade, qty)}. ${breach.text}`,
        symbol,
        orders,
        file,
        line,
      },
    ];
  });
  return [...nonRmo(market), ...found, ...disagreements(trades)];
}

function ownTermsBreach(
  { engine, command }: MarketBefore,
  trade: RecordedTrade,
  filled: ReadonlyMap<string, number>,
): Pick<Discrepancy, 'kind' | 'text'> | undefined {
  const id = trade.maker;
  if (id === null || trade.logged?.maker.isMissing) return limitBreach(command, trade);
  const order = engine.order(id);
  if (!order || order.leaves < (filled.get(id) ?? 0)) {
    const state = order ? `had only ${shares(order.leaves)} open` : 'was not on the book';
    return { kind: 'unexpected-fill', text: `By the files, order ${id} ${state}.` };
  }
  return limitBreach({ ...order.entered, price: order.limit === null ? undefined : formatPrice(order.limit) }, trade);
}

function limitBreach(
  order: MarketBefore['command'],
  { taker, maker, price }: RecordedTrade,
): Pick<Discrepancy, 'kind' | 'text'> | undefined {
  if (order?.type !== 'order' || (order.id !== taker && order.id !== maker)) return undefined;
  const [limit, range] = [order.price, order.stepUp ?? order.discretion ?? '0'].map((text) => parsePrice(text ?? ''));
  if (typeof limit !== 'number' || typeof range !== 'number') return undefined;
  if (order.side === 'buy' ? price <= limit + range : price >= limit - range) return undefined;
  const beyond = range > 0 ? ` by more than its range of ${dollars(range)}` : '';
  return { kind: 'wrong-price', text: `That passes order ${order.id}'s limit of ${dollars(limit)}${beyond}.` };
}

function nonRmo({ engine, command }: MarketBefore): Discrepancy[] {
  if (command?.type !== 'order' || !command.retail || engine.rmo(command.member)?.status === 'approved') return [];
  const text = `The venue traded Retail Order ${command.id} from ${command.member}, which is not an approved RMO.`;
  return [{ kind: 'non-rmo', text, orders: [command.id] }];
}

/** The two reports of one trade stay apart only when they differ. */
function disagreements(trades: readonly RecordedTrade[]): Discrepancy[] {
  return trades.flatMap((trade, index) => {
    const other = trades[index + 1];
    if (!other?.logged?.isDisputed || other.taker !== null) return [];
    const text = `The two reports of one trade differ. They have ${listed([trade, other].map((each) => tradeText(each, each.qty)))}.`;
    const orders = [trade.taker, other.maker].filter((id) => id !== null);
    return { kind: 'wrong-price', text, symbol: trade.symbol, orders, file: other.file, line: other.line };
  });
}
