import type { Order } from './order.ts';
import { displayPrice, MIL, type Price } from './price.ts';
import { workingPrice } from './pricing.ts';
import { isSubDollar, NONE, type Rank, UNLIMITED } from './rank.ts';
import { decimalFault, type Fault, fault, priceFault, sharesFault } from './values.ts';
import type { RmoView } from './views.ts';

const MAX_STEP_UP: Price = 999_990;

/** Why an order may not be entered, or `null`. `rmo` is its member's standing. */
export function orderFault(order: Order, rmo: RmoView | undefined): Fault | null {
  return (
    valueFault(order) ??
    retailFault(order, rmo) ??
    rulebookFault(order) ??
    combinationFault(order) ??
    limitFault(order, order.limit)
  );
}

/** What depends on the limit, which a replace can change. */
export function limitFault(order: Order, limit: Rank): Fault | null {
  return incrementFault(order, limit) ?? subDollarFault(order, limit);
}

function valueFault(order: Order): Fault | null {
  const { entered, offset, stepUp, discretion, maxFloor, minQty, qty } = order;
  if (order.id === '' || entered.member === '' || entered.symbol === '') {
    return fault('invalid', 'An order needs an id, a member and a symbol.');
  }
  if (order.limit !== UNLIMITED && !(order.limit * order.side.sign > 0)) return priceFault('price', entered.price);
  if (Number.isNaN(offset + stepUp + discretion)) {
    return (
      decimalFault('offset', entered.offset) ??
      decimalFault('step-up', entered.stepUp) ??
      decimalFault('discretion', entered.discretion)
    );
  }
  if (stepUp < 0 || stepUp > MAX_STEP_UP)
    return fault('invalid', 'The step-up must be from 0 to 99.999.', 'enhancedRpi');
  if (discretion < 0) return fault('invalid', 'Discretion is an amount toward the other side, and cannot be negative.');
  return (
    sharesFault('quantity', qty, 1) ??
    sharesFault('displayed size (maxFloor)', maxFloor, 0) ??
    sharesFault('minimum quantity', minQty, 0, qty)
  );
}

/** 11.24(a)(2) and (b). */
function retailFault(order: Order, rmo: RmoView | undefined): Fault | null {
  if (order.retail === undefined) return null;
  const { rulebook } = order.side.book;
  const { member, capacity = 'agency' } = order.entered;
  if (order.rpi) return fault('invalid', 'An order cannot be both a Retail Order and RPI interest.', 'retailOrder');
  if (rmo?.status !== 'approved') {
    const standing = rmo === undefined ? 'has not been approved' : `is ${rmo.status}`;
    return fault(
      'not-rmo',
      `Only a Retail Member Organization may enter Retail Orders, and ${member} ${standing}.`,
      'rmo',
    );
  }
  const lacks = (what: string): Fault => fault('unsupported', `Under ${rulebook.name} ${what}.`, 'retailOrder');
  if (!rulebook.retailCapacities.includes(capacity)) return lacks(`a Retail Order cannot be in ${capacity} capacity`);
  if (capacity === 'principal' && !rmo.principal) return lacks(`${member} must be cleared for principal Retail Orders`);
  if (order.tif !== 'ioc' && !(order.retail === 2 && rulebook.retailMayRest)) {
    return lacks(`a Type ${order.retail} Retail Order must be IOC`);
  }
  if (order.peg !== undefined && !rulebook.retailPegs.includes(order.peg)) {
    return lacks(`a Retail Order cannot be a ${order.peg} peg`);
  }
  return null;
}

function rulebookFault({ side, entered, rpi, peg, stepUp, retail }: Order): Fault | null {
  const { rulebook } = side.book;
  if (stepUp > 0 && !rulebook.stepUp) {
    return fault(
      'unsupported',
      `Under ${rulebook.name} there is no Enhanced RPI Order. Leave out the step-up.`,
      'rpiOrder',
    );
  }
  if (rpi && peg !== undefined && !rulebook.rpiPegs.includes(peg)) {
    return fault('unsupported', `Under ${rulebook.name} RPI interest cannot be a ${peg} peg.`, 'rpiOrder');
  }
  if (!entered.retailPriority && !entered.attributed) return null;
  const feature = entered.retailPriority ? 'Retail Priority' : 'Attribution';
  if (!rulebook.retailPriority) return fault('unsupported', `${feature} is not offered under ${rulebook.name}.`);
  return retail === undefined ? fault('invalid', `${feature} needs a Retail Order.`, 'retailOrder') : null;
}

function combinationFault(order: Order): Fault | null {
  const { rpi, peg, offset, discretion, minQty, postOnly } = order;
  if (order.stepUp > 0 && !rpi) return fault('invalid', 'Only RPI interest can have a step-up.', 'enhancedRpi');
  if (offset !== 0 && peg !== 'primary') return fault('invalid', 'Only a primary peg can have an offset.', 'pegs');
  if (rpi && peg === 'primary' && offset <= 0) {
    return fault('invalid', 'An RPI primary peg needs an offset above zero, for a buy or a sell.', 'rpiOrder');
  }
  if (order.isMarket && (rpi || postOnly || discretion > 0)) {
    return fault('invalid', 'RPI, Post Only and discretionary orders need a price or a peg.', 'orderTypes');
  }
  if (order.routable && (rpi || peg !== undefined || postOnly || minQty > 0)) {
    return fault('invalid', 'RPI, pegged, Post Only and minimum-quantity orders do not route.', 'routing');
  }
  if (discretion > 0 && order.neverTakes) {
    return fault('invalid', 'RPI interest and supplemental pegs cannot have discretion.', 'orderTypes');
  }
  if (minQty > 0 && peg === 'supplemental') {
    return fault('invalid', 'A supplemental peg cannot have a minimum quantity.', 'orderTypes');
  }
  if (order.maxFloor > 0 && !order.displayed) {
    return fault('invalid', 'Only a displayed order can have a reserve (maxFloor).', 'orderTypes');
  }
  return null;
}

function incrementFault(order: Order, limit: Rank): Fault | null {
  const { side, rpi } = order;
  // The limit decides which increments apply; for a peg without one, the market does.
  const guide = limit !== UNLIMITED ? limit : side.nbb !== NONE ? side.nbb : side.nbo;
  const step = isSubDollar(guide) ? 1 : rpi ? MIL : side.book.tick;
  return (
    (limit === UNLIMITED ? null : stepFault(order, 'price', Math.abs(limit), step)) ??
    stepFault(order, 'offset', order.offset, step) ??
    stepFault(order, 'discretion', order.discretion, step) ??
    stepFault(order, 'step-up', order.stepUp, MIL)
  );
}

function stepFault({ rpi }: Order, field: string, units: Price, step: Price): Fault | null {
  if (units === 0 || units % step === 0) return null;
  const text = `The ${field} ${displayPrice(units)} is not a multiple of $${displayPrice(step)}. Prices are never rounded.`;
  return fault('price-increment', text, field === 'step-up' ? 'enhancedRpi' : rpi ? 'rpiOrder' : 'increments');
}

function subDollarFault(order: Order, limit: Rank): Fault | null {
  const { rulebook, asks } = order.side.book;
  if (order.rpi && rulebook.subDollarRpi === 'rejected' && (isSubDollar(limit) || isSubDollar(asks.nbb))) {
    const text = `Under ${rulebook.name} RPI interest is not accepted while its limit or the NBO is below $1.00.`;
    return fault('unsupported', text, 'rpiOrder');
  }
  if (!order.postOnly || !(isSubDollar(limit) || isSubDollar(workingPrice(order, limit)))) return null;
  if (rulebook.subDollarPostOnly === 'takes' || (rulebook.subDollarPostOnly === 'rpi-only' && order.rpi)) return null;
  return fault('unsupported', `Under ${rulebook.name} Post Only is not accepted below $1.00.`, 'postOnly');
}
