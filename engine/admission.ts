import type { ReplaceCommand } from './commands.ts';
import { amount, type Order } from './order.ts';
import { displayPrice, MIL, type Price } from './price.ts';
import { workingPrice } from './pricing.ts';
import { isSubDollar, NONE, type Rank, UNLIMITED } from './rank.ts';
import { checkDecimal, checkShares, priceRejection, type Rejection, rejection } from './rejections.ts';
import type { RmoView } from './views.ts';

const MAX_STEP_UP: Price = 999_990;

const NEEDS_PRICE = rejection(
  'invalid',
  'RPI, Post Only and discretionary orders need a price or a peg.',
  'orderTypes',
);
const SHORT_BUY = rejection('invalid', 'Only a sell can be marked short or short exempt.');
const HIDDEN_RESERVE = rejection('invalid', 'Only a displayed order can have a reserve (maxFloor).', 'orderTypes');

/** Why an order may not be entered, or `null`. `rmo` is its member's RMO status. */
export function checkOrder(order: Order, rmo: RmoView | undefined): Rejection | null {
  return (
    checkValues(order) ??
    checkRetail(order, rmo) ??
    checkRulebook(order) ??
    checkCombination(order) ??
    checkLimit(order, order.limit)
  );
}

/** Why an order may not be changed in this way, or `null`. `limit` is the one that it would have. */
export function checkAmendment(command: ReplaceCommand, order: Order, limit: Rank): Rejection | null {
  const { qty, price, toMarket, maxFloor = 0, short } = command;
  if (qty === undefined && price === undefined && !toMarket && maxFloor === 0 && short === undefined) {
    return rejection('invalid', 'A replace needs a qty or a price.');
  }
  if (price !== undefined && !(amount(price) > 0)) return priceRejection('price', price);
  if (toMarket && (price !== undefined || order.peg !== undefined)) {
    return rejection('invalid', 'Only a limit order can become a market order, and it then takes no price.');
  }
  if (toMarket && (order.rpi || order.postOnly || order.discretion > 0)) return NEEDS_PRICE;
  if (short !== undefined && short !== 'long' && order.side.name === 'buy') return SHORT_BUY;
  if (maxFloor > 0 && !order.displayed) return HIDDEN_RESERVE;
  return (
    checkShares('quantity', qty ?? order.qty, 0) ??
    checkShares('displayed size (maxFloor)', maxFloor, 0) ??
    (limit === order.limit ? null : checkLimit(order, limit))
  );
}

/** The checks that depend on the limit. A replace with a new limit runs them again. */
function checkLimit(order: Order, limit: Rank): Rejection | null {
  return checkIncrements(order, limit) ?? checkSubDollar(order, limit);
}

function checkValues(order: Order): Rejection | null {
  const { entered, offset, stepUp, discretion, maxFloor, minQty, qty } = order;
  if (order.id === '' || entered.member === '' || entered.symbol === '') {
    return rejection('invalid', 'An order needs an id, a member and a symbol.');
  }
  if (order.limit !== UNLIMITED && !(order.limit * order.side.sign > 0)) return priceRejection('price', entered.price);
  if (Number.isNaN(offset + stepUp + discretion)) {
    return (
      checkDecimal('offset', entered.offset) ??
      checkDecimal('step-up', entered.stepUp) ??
      checkDecimal('discretion', entered.discretion)
    );
  }
  if (stepUp < 0 || stepUp > MAX_STEP_UP)
    return rejection('invalid', 'The step-up must be from 0 to 99.999.', 'enhancedRpi');
  if (discretion < 0)
    return rejection('invalid', 'Discretion is an amount toward the other side, and cannot be negative.');
  return (
    checkShares('quantity', qty, 1) ??
    checkShares('displayed size (maxFloor)', maxFloor, 0) ??
    checkShares('minimum quantity', minQty, 0, qty)
  );
}

/** 11.24(a)(2) and (b). */
export function checkRetail(order: Order, rmo: RmoView | undefined): Rejection | null {
  if (order.retail === undefined) return null;
  const { rulebook } = order.side.book;
  const { member, capacity = 'agency' } = order.entered;
  if (order.rpi) return rejection('invalid', 'An order cannot be both a Retail Order and RPI interest.', 'retailOrder');
  if (rmo?.status !== 'approved') {
    const status = rmo === undefined ? 'has not been approved' : `is ${rmo.status}`;
    return rejection(
      'not-rmo',
      `Only a Retail Member Organization may enter Retail Orders, and ${member} ${status}.`,
      'rmo',
    );
  }
  const unsupported = (what: string): Rejection =>
    rejection('unsupported', `Under ${rulebook.name} ${what}.`, 'retailOrder');
  if (!rulebook.retailCapacities.includes(capacity))
    return unsupported(`a Retail Order cannot be in ${capacity} capacity`);
  if (capacity === 'principal' && !rmo.principal)
    return unsupported(`${member} must be cleared for principal Retail Orders`);
  if (order.tif !== 'ioc' && !(order.retail === 2 && rulebook.retailMayRest)) {
    return unsupported(`a Type ${order.retail} Retail Order must be IOC`);
  }
  if (order.peg !== undefined && !rulebook.retailPegs.includes(order.peg)) {
    return unsupported(`a Retail Order cannot be a ${order.peg} peg`);
  }
  return null;
}

function checkRulebook({ side, entered, rpi, peg, stepUp, retail }: Order): Rejection | null {
  const { rulebook } = side.book;
  if (stepUp > 0 && !rulebook.stepUp) {
    return rejection(
      'unsupported',
      `Under ${rulebook.name} there is no Enhanced RPI Order. Leave out the step-up.`,
      'rpiOrder',
    );
  }
  if (rpi && peg !== undefined && !rulebook.rpiPegs.includes(peg)) {
    return rejection('unsupported', `Under ${rulebook.name} RPI interest cannot be a ${peg} peg.`, 'rpiOrder');
  }
  if (!entered.retailPriority && !entered.attributed) return null;
  const feature = entered.retailPriority ? 'Retail Priority' : 'Attribution';
  if (!rulebook.retailPriority) return rejection('unsupported', `${feature} is not offered under ${rulebook.name}.`);
  return retail === undefined ? rejection('invalid', `${feature} needs a Retail Order.`, 'retailOrder') : null;
}

function checkCombination(order: Order): Rejection | null {
  const { rpi, peg, offset, discretion, minQty, postOnly } = order;
  if (order.stepUp > 0 && !rpi) return rejection('invalid', 'Only RPI interest can have a step-up.', 'enhancedRpi');
  if (offset !== 0 && peg !== 'primary') return rejection('invalid', 'Only a primary peg can have an offset.', 'pegs');
  if (rpi && peg === 'primary' && offset <= 0) {
    return rejection('invalid', 'An RPI primary peg needs an offset above zero, for a buy or a sell.', 'rpiOrder');
  }
  if (order.isMarket && (rpi || postOnly || discretion > 0)) return NEEDS_PRICE;
  if (order.routable && (rpi || peg !== undefined || postOnly || minQty > 0)) {
    return rejection('invalid', 'RPI, pegged, Post Only and minimum-quantity orders do not route.', 'routing');
  }
  if (discretion > 0 && order.neverTakes) {
    return rejection('invalid', 'RPI interest and supplemental pegs cannot have discretion.', 'orderTypes');
  }
  if (minQty > 0 && peg === 'supplemental') {
    return rejection('invalid', 'A supplemental peg cannot have a minimum quantity.', 'orderTypes');
  }
  if (order.entered.short !== undefined && order.side.name === 'buy') return SHORT_BUY;
  if (order.maxFloor > 0 && !order.displayed) return HIDDEN_RESERVE;
  return null;
}

function checkIncrements(order: Order, limit: Rank): Rejection | null {
  const { side, rpi } = order;
  // The limit decides which increments apply; for a peg without one, the market does.
  const reference = limit !== UNLIMITED ? limit : side.near !== NONE ? side.near : side.far;
  const step = isSubDollar(reference) ? 1 : rpi ? MIL : side.book.tick;
  return (
    (limit === UNLIMITED ? null : checkIncrement(order, 'price', Math.abs(limit), step)) ??
    checkIncrement(order, 'offset', order.offset, step) ??
    checkIncrement(order, 'discretion', order.discretion, step) ??
    checkIncrement(order, 'step-up', order.stepUp, MIL)
  );
}

function checkIncrement({ rpi }: Order, field: string, units: Price, step: Price): Rejection | null {
  if (units === 0 || units % step === 0) return null;
  const text = `The ${field} ${displayPrice(units)} is not a multiple of $${displayPrice(step)}. Prices are never rounded.`;
  return rejection('price-increment', text, field === 'step-up' ? 'enhancedRpi' : rpi ? 'rpiOrder' : 'increments');
}

function checkSubDollar(order: Order, limit: Rank): Rejection | null {
  const { rulebook, asks } = order.side.book;
  if (order.rpi && rulebook.subDollarRpi === 'rejected' && (isSubDollar(limit) || isSubDollar(asks.near))) {
    const text = `Under ${rulebook.name} RPI interest is not accepted while its limit or the NBO is below $1.00.`;
    return rejection('unsupported', text, 'rpiOrder');
  }
  if (!order.postOnly || !(isSubDollar(limit) || isSubDollar(workingPrice(order, limit)))) return null;
  if (rulebook.subDollarPostOnly === 'takes' || (rulebook.subDollarPostOnly === 'rpi-only' && order.rpi)) return null;
  return rejection('unsupported', `Under ${rulebook.name} Post Only is not accepted below $1.00.`, 'postOnly');
}
