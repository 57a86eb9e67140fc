// What the desk's controls ask of an order before it is accepted, and of a replace in the same way.
import type { Book } from './book.ts';
import { collarPrice, collarReference } from './bounds.ts';
import type { MarketStatus } from './commands.ts';
import type { Order } from './order.ts';
import { displayPrice, formatPrice } from './price.ts';
import { NONE, type Rank, UNLIMITED } from './rank.ts';
import { type Rejection, rejection } from './rejections.ts';
import type { BookSide } from './side.ts';
import type { MarketView, MemberView } from './views.ts';

/** The settings that hold for every symbol. */
export class MarketControls {
  status: MarketStatus = 'open';
  /** In ten-thousandths of a percent; 0 for none. */
  collar = 0;
  listedOnly = false;

  view(): MarketView {
    const { status, collar, listedOnly } = this;
    return { status, collar: collar === 0 ? null : formatPrice(collar).replace(/\.?0+$/, ''), listedOnly };
  }
}

export const UNRESTRICTED_MEMBER: MemberView = { status: 'active', maxQty: 0, maxValue: 0 };

export function blockedRejection(member: string): Rejection {
  return rejection('blocked', `${member} is blocked. It can enter and replace orders once the desk lifts the block.`);
}

/** Whether the market, the member and the symbol are open to orders at all. */
export function checkStatus({ side: { book }, entered }: Order, member: MemberView): Rejection | null {
  const { market, symbol } = book;
  if (market.status === 'closed') return rejection('closed', 'The market is closed. Orders can only be cancelled.');
  if (member.status === 'blocked') return blockedRejection(entered.member);
  if (market.listedOnly && !book.listed) {
    return rejection('unknown-symbol', `${symbol} is not on the symbol list. Check its spelling.`);
  }
  return book.isHalted ? haltRejection(book) : null;
}

function haltRejection({ symbol, halted }: Book): Rejection {
  const what = halted ? symbol : 'The whole market';
  return rejection('halted', `${what} is halted. Orders can only be cancelled until trading resumes.`);
}

/** Judges a valid order as if it had this quantity and limit. */
export function checkControls(order: Order, qty: number, limit: Rank, member: MemberView): Rejection | null {
  const { symbol, eligible, stale } = order.side.book;
  if (order.rpi && !eligible) {
    return rejection('unsupported', `${symbol} is outside the Program, so RPI interest is not accepted.`, 'rpiOrder');
  }
  if (stale && (order.retail !== undefined || (limit === UNLIMITED && order.peg === undefined))) {
    const text = `The quote in ${symbol} is stale. Retail and market orders are not accepted until its next quote.`;
    return rejection('stale-quote', text);
  }
  return checkMemberLimits(order, qty, limit, member) ?? checkCollar(order, limit);
}

function checkMemberLimits(order: Order, qty: number, limit: Rank, { maxQty, maxValue }: MemberView): Rejection | null {
  const { side, entered } = order;
  if (maxQty > 0 && qty > maxQty) {
    return rejection('risk-limit', `${qty} shares is over the limit of ${maxQty} an order for ${entered.member}.`);
  }
  if (maxValue === 0) return null;
  const price = Math.abs(limit === UNLIMITED ? side.far : limit);
  // A product too large to be exact is far above any limit.
  if (qty * price <= maxValue) return null;
  const most = `the limit of $${displayPrice(maxValue)} an order for ${entered.member}`;
  if (price === UNLIMITED) {
    const quote = side.name === 'buy' ? 'NBO' : 'NBB';
    return rejection('risk-limit', `With no price and no ${quote}, the order cannot be valued against ${most}.`);
  }
  const value = displayPrice(BigInt(qty) * BigInt(price));
  return rejection('risk-limit', `${qty} shares at $${displayPrice(price)} is $${value}, over ${most}.`);
}

function checkCollar({ side, peg }: Order, limit: Rank): Rejection | null {
  const { market, symbol } = side.book;
  if (market.collar === 0) return null;
  if (collarReference(side) === NONE) {
    return rejection('risk-limit', `${symbol} has no away quote for the collar to go by, so orders are not accepted.`);
  }
  return peg !== undefined || limit === UNLIMITED || limit <= collarPrice(side) ? null : collarRejection(side, limit);
}

function collarRejection(side: BookSide, limit: Rank): Rejection {
  const isBuy = side.name === 'buy';
  const quote = isBuy === (side.awayFar !== UNLIMITED) ? 'offer' : 'bid';
  const [price, reference] = [limit, collarReference(side)].map((rank) => displayPrice(Math.abs(rank)));
  const distance = `more than ${side.book.market.view().collar}% ${isBuy ? 'above' : 'below'}`;
  return rejection(
    'risk-limit',
    `The price ${price} is outside the collar: ${distance} the away ${quote} of ${reference}.`,
  );
}
