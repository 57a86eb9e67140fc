import type { OrderCommand } from '../../../engine/commands.ts';
import { orderCommand } from './commands.ts';
import { type OrderFields, RequestError } from './request.ts';

const SHORT = new Map<string | undefined, OrderCommand['short']>([
  ['5', 'short'],
  ['6', 'exempt'],
]);

const SELF_TRADE = new Map<string | undefined, OrderCommand['selfTrade']>([
  ['N', 'cancel-newest'],
  ['O', 'cancel-oldest'],
  ['B', 'cancel-both'],
  ['S', 'cancel-smallest'],
  ['D', 'decrement'],
  ['d', 'decrement'],
]);

/** Times in force that rest until some hour of the day. The log itself shows when each one ended. */
const UNTIL_AN_HOUR = new Set<string | undefined>('6ETXP');

/** What an order in a log means to the engine. A log holds instructions that this gateway would refuse. */
export function loggedOrder(member: string, terms: OrderFields): OrderCommand {
  const { PreventMatch, TimeInForce } = terms;
  const short = SHORT.get(terms.Side);
  const selfTrade = SELF_TRADE.get(PreventMatch?.[0]);
  if (PreventMatch && !selfTrade) throw new RequestError(`PreventMatch ${PreventMatch} is not supported.`);
  const selfTradeGroup = PreventMatch?.[2];
  const plain = { ...terms, PreventMatch: undefined, TimeInForce: UNTIL_AN_HOUR.has(TimeInForce) ? '0' : TimeInForce };
  return {
    ...orderCommand(member, plain),
    ...(short && { short }),
    ...(selfTrade && { selfTrade }),
    ...(selfTradeGroup && { selfTradeGroup }),
  };
}
