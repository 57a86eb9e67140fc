import { displayPrice, type Price } from '../../../engine/price.ts';
import type { PlayedEvent } from '../market-data/book.ts';

/** What an event says beyond its type and symbol, in a few words. */
export function describeEvent(event: PlayedEvent): string {
  switch (event.type) {
    case 'accepted':
      return event.id;
    case 'replaced':
      return `${event.id}: ${event.leaves} open${event.decrement ? ' (self-trade)' : ''}`;
    case 'repriced':
      return `${event.id} to ${priceOrNone(event.price)}`;
    case 'rejected':
      return `${event.id}: ${event.reason}. ${event.text}`;
    case 'cancelled':
      return `${event.id}: ${event.qty} (${event.reason})`;
    case 'routed':
      return `${event.id}: ${event.qty}${event.retail ? ', as retail' : ''}`;
    case 'broken':
      return `trade ${event.tradeId}: ${event.qty} at ${displayPrice(event.price)}`;
    case 'rli':
      return event.side;
    case 'nbbo':
      return `${priceOrNone(event.bid)} bid, ${priceOrNone(event.ask)} offered`;
    case 'print':
      return `${event.qty} at ${displayPrice(event.price)}${event.hidden ? ' (hidden)' : ''}`;
    case 'trade': {
      const parties = `${event.taker} ${event.side === 'buy' ? 'buys from' : 'sells to'} ${event.maker}`;
      const improved = event.improvement ? `, improved by ${displayPrice(event.improvement)}` : '';
      return `${event.qty} at ${displayPrice(event.price)} (${event.basis}): ${parties}${improved}`;
    }
  }
}

function priceOrNone(price: Price | null): string {
  return price === null ? 'none' : displayPrice(price);
}
