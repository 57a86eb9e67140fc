import type { OrderCommand, Peg, SelfTrade, ShortSale, Side } from '../../engine/commands.ts';
import type { Basis, CancelReason, Interest, RliSide } from '../../engine/events.ts';
import { formatCount } from '../kit/format.ts';

export const SIDE_NAMES: Readonly<Record<Side, string>> = { buy: 'Buy', sell: 'Sell' };

export const RLI_NAMES: Readonly<Record<RliSide, string>> = { buy: 'Buy', sell: 'Sell', both: 'Both', none: 'Off' };

export const INTEREST_NAMES: Readonly<Record<Interest, string>> = {
  displayed: 'Displayed',
  hidden: 'Hidden',
  rpi: 'RPI',
  'enhanced-rpi': 'Enhanced RPI',
};

export const PEG_NAMES: Readonly<Record<Peg, string>> = {
  primary: 'Primary',
  midpoint: 'Midpoint',
  'midpoint-inside': 'Midpoint inside',
  supplemental: 'Supplemental',
};

export const SHORT_NAMES: Readonly<Record<ShortSale, string>> = { short: 'Short', exempt: 'Short exempt' };

export const SELF_TRADE_NAMES: Readonly<Record<SelfTrade, string>> = {
  'cancel-newest': 'Cancel newest',
  'cancel-oldest': 'Cancel oldest',
  'cancel-both': 'Cancel both',
  'cancel-smallest': 'Cancel smallest',
  decrement: 'Decrement',
};

export const BASIS_NAMES: Readonly<Record<Basis, string>> = {
  ranked: 'Ranked price',
  'step-up': 'Step-up',
  'retail-limit': 'Retail limit',
  'half-tick': 'Half tick',
  discretion: 'Discretion',
  clearing: 'Clearing price',
};

export const CANCEL_REASONS: Readonly<Record<CancelReason, string>> = {
  requested: 'as asked',
  immediate: 'nothing more could fill it at once',
  'fill-or-kill': 'it could not be filled in full',
  'minimum-quantity': 'its minimum quantity was not there',
  'would-lock-or-cross': 'it would have locked or crossed the market',
  'post-only': 'it is Post Only and could not post',
  'replaced-to-filled': 'that many had already been filled',
  'not-rmo': 'the member is no longer an RMO',
  close: 'the day closed',
  'mass-cancel': 'in a mass cancel',
  blocked: 'the member was blocked',
  ineligible: 'the symbol left the Program',
  'price-band': 'it was priced through a price band',
  'short-sale': 'it was a short sale at or below the NBB',
  'self-trade': 'it would have traded with an order of the same member',
};

export function rliSideOf(sides: Readonly<Record<Side, { readonly isOn: boolean }>>): RliSide {
  if (sides.buy.isOn) return sides.sell.isOn ? 'both' : 'buy';
  return sides.sell.isOn ? 'sell' : 'none';
}

/** Whatever makes an order more than a plain limit order, in a few words. */
export function instructionsOf(order: OrderCommand): string {
  return [
    order.retail && `Retail Type ${order.retail}`,
    order.retailPriority && 'Retail Priority',
    order.attributed && 'Attributed',
    order.peg && `${PEG_NAMES[order.peg]} peg${order.offset ? ` +${order.offset}` : ''}`,
    order.stepUp && `Step-up ${order.stepUp}`,
    order.maxFloor && `Reserve, shows ${formatCount(order.maxFloor)}`,
    order.discretion && `Discretion ${order.discretion}`,
    order.minQty && `Minimum ${formatCount(order.minQty)}`,
    order.postOnly && 'Post Only',
    order.routable && 'Routable',
    order.slide === 'adjust' && 'Price Adjust',
    order.short && SHORT_NAMES[order.short],
    order.selfTrade && `Self-trade: ${SELF_TRADE_NAMES[order.selfTrade].toLowerCase()}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
