import type { OrderCommand } from '../../engine/commands.ts';
import { displayPrice, type Price } from '../../engine/price.ts';
import type { QuoteView } from '../../engine/views.ts';

const counts = new Intl.NumberFormat('en-US');
const lists = new Intl.ListFormat('en');

export function dollars(price: Price | bigint): string {
  return price < 0 ? `-$${displayPrice(-price)}` : `$${displayPrice(price)}`;
}

export function counted(count: number, noun: string): string {
  return `${counts.format(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function shares(qty: number): string {
  return counted(qty, 'share');
}

export function listed(items: readonly string[]): string {
  return lists.format(items);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function quoteText({ bid, ask }: QuoteView): string {
  return `${bid === null ? 'no bid' : dollars(bid)} × ${ask === null ? 'no offer' : dollars(ask)}`;
}

/** The time of day in an Eastern ISO time, with all of its decimals. */
export function clockText(time: string | null): string {
  return time?.slice(11, -6) ?? '';
}

const PEG_NAMES = {
  primary: 'primary peg',
  midpoint: 'midpoint peg',
  'midpoint-inside': 'midpoint peg (inside the spread)',
  supplemental: 'supplemental peg',
} as const;

/** What the rulebook calls an order: "Enhanced RPI Order", "non-displayed limit order". */
export function kindOf(order: OrderCommand): string {
  if (order.retail) return `Type ${order.retail} Retail Order`;
  if (order.rpi) return Number(order.stepUp) > 0 ? 'Enhanced RPI Order' : 'RPI Order';
  if (order.peg) return `${PEG_NAMES[order.peg]} order`;
  if (order.price === undefined) return 'market order';
  return order.maxFloor ? 'reserve order' : `${order.display === false ? 'non-displayed ' : ''}limit order`;
}

/** "an Enhanced RPI Order to buy 100 ABC at $10.01 (step-up $0.02)". */
export function orderText(order: OrderCommand): string {
  const kind = kindOf(order);
  const terms = [
    order.peg && (order.retail || order.rpi) && PEG_NAMES[order.peg],
    order.offset && `offset ${decimalText(order.offset)}`,
    order.stepUp && `step-up ${decimalText(order.stepUp)}`,
    order.discretion && `discretion ${decimalText(order.discretion)}`,
    order.maxFloor && `showing ${counts.format(order.maxFloor)}`,
    order.minQty && `minimum ${counts.format(order.minQty)}`,
    order.tif && order.tif !== 'day' && !(order.retail && order.tif === 'ioc') && order.tif.toUpperCase(),
    order.postOnly && 'Post Only',
    order.retailPriority && 'Retail Priority',
    order.routable && 'routable',
    order.capacity === 'principal' && 'as principal',
  ].filter(Boolean);
  const limit = order.price === undefined ? '' : ` ${order.peg ? 'with a limit of' : 'at'} ${decimalText(order.price)}`;
  const what = `${/^(E|RPI)/.test(kind) ? 'an' : 'a'} ${kind} to ${order.side} ${counts.format(order.qty)} ${order.symbol}`;
  return `${what}${limit}${terms.length > 0 ? ` (${terms.join(', ')})` : ''}`;
}

/** An amount as it was entered, which may be finer than any price, with at least two decimals. */
export function decimalText(decimal: string): string {
  const [whole, fraction = ''] = decimal.split('.');
  return `$${whole || '0'}.${fraction.replace(/0+$/, '').padEnd(2, '0')}`;
}
