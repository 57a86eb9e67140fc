import type { OrderCommand } from './commands.ts';
import type { Order } from './order.ts';

/** What self-trade prevention does in place of a fill. */
export interface Prevention {
  readonly cancels: 'incoming' | 'resting' | 'both';
  /** The shares that the order which is not cancelled loses. */
  readonly decrement: number;
}

/** `null` if the two may trade. `open` is what the incoming order has left, and its instruction decides. */
export function preventionOf(incoming: Order, open: number, resting: Order): Prevention | null {
  if (incoming.selfTrade === undefined || !isSameParty(incoming.entered, resting.entered)) return null;
  const smaller = open === resting.leaves ? 'both' : open < resting.leaves ? 'incoming' : 'resting';
  switch (incoming.selfTrade) {
    case 'cancel-newest':
      return { cancels: 'incoming', decrement: 0 };
    case 'cancel-oldest':
      return { cancels: 'resting', decrement: 0 };
    case 'cancel-both':
      return { cancels: 'both', decrement: 0 };
    case 'cancel-smallest':
      return { cancels: smaller, decrement: 0 };
    case 'decrement':
      // A resting order is made smaller only if it asked for that itself.
      if (smaller === 'both' || (smaller === 'incoming' && resting.selfTrade !== 'decrement')) {
        return { cancels: 'both', decrement: 0 };
      }
      return { cancels: smaller, decrement: Math.min(open, resting.leaves) };
  }
}

/** Whether self-trade prevention applies between two orders. */
export function isSameParty(incoming: OrderCommand, resting: OrderCommand): boolean {
  if (incoming.selfTrade === undefined || resting.selfTrade === undefined || resting.member !== incoming.member)
    return false;
  const group = incoming.selfTradeGroup ?? resting.selfTradeGroup;
  return group === (resting.selfTradeGroup ?? group);
}
