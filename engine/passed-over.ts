import { isRangeBarred, isWithinBands } from './bounds.ts';
import type { Candidate, PassReason } from './decisions.ts';
import { obstacleOf, reachOf } from './inspection.ts';
import type { Fill, Match } from './match.ts';
import type { Order } from './order.ts';
import { executablePrice } from './pricing.ts';
import { comparePriority } from './priority.ts';
import type { Rank } from './rank.ts';

export interface Passing {
  readonly reason: PassReason;
  /** The fill that went ahead of it, where that is the reason. */
  readonly ahead: Fill | null;
}

/** Why a resting order got nothing from a match that has not yet been carried out. */
export function whyPassedOver(match: Match, order: Order): Passing {
  if (match.fills.some(({ entry, prevention }) => prevention && entry.order === order)) {
    return { reason: 'self-trade', ahead: null };
  }
  const last = match.stop === 'filled' ? (match.fills.at(-1) ?? null) : null;
  if (last !== null && isStepUp(last) && reachOf(order) >= last.price && acceptsSize(order, last.qty)) {
    if (isRangeBarred(order, last.price)) return { reason: rangeBar(order), ahead: null };
    return { reason: reachOf(order) < reachOf(last.entry.order) ? 'out-reached' : 'behind-in-time', ahead: last };
  }
  const bar = barredBy(match, order, last?.qty ?? match.remaining);
  if (bar !== null) return { reason: bar, ahead: null };
  if (match.usesClearingPrice && !order.rpi && (match.retail === 1 || last?.basis === 'clearing')) {
    return { reason: 'rpi-first', ahead: last };
  }
  return last === null ? { reason: 'taker-stopped', ahead: null } : { reason: behind(match, order, last), ahead: last };
}

/** `left` is what the taker still wanted when this order's turn would have come. */
function barredBy(match: Match, order: Order, left: number): PassReason | null {
  const obstacle = obstacleOf(order);
  if (obstacle === 'peg-suspended' || obstacle === 'price-band') return obstacle;
  if (order.rpi && match.retail === undefined) return 'rpi-needs-retail';
  const covers = order.discretion > 0 && order.ranked + order.discretion >= match.discretionPrice;
  const ranged = covers && !isRangeBarred(order, match.discretionPrice);
  if (obstacle !== null && !ranged) return obstacle;
  const executable = executablePrice(match.side, order.ranked);
  if (order.rpi && !match.countsRpiAt(executable)) return 'not-improving';
  if (executable < match.floor && !ranged) return covers ? rangeBar(order) : 'below-floor';
  if (order.peg === 'supplemental') {
    const filledInFull = (order.entry?.level.qty ?? 0) >= left;
    return match.meetsSupplementalAt(order.ranked) && filledInFull ? null : 'supplemental';
  }
  return acceptsSize(order, left) ? null : 'minimum-quantity';
}

function behind({ side, floor }: Match, order: Order, last: Fill): PassReason {
  const executable = executablePrice(side, order.ranked);
  if (executable < floor) {
    // Only its discretion reaches the floor.
    if (last.price > floor) return 'behind-in-price';
    return last.basis === 'discretion' ? 'behind-in-time' : 'behind-in-band';
  }
  if (last.basis === 'discretion') return 'behind-in-band';
  if (isStepUp(last)) return 'stepped-over';
  const { entry } = order;
  if (entry === null || comparePriority(side, last.entry, entry) > 0) return 'minimum-quantity';
  if (entry.level.price !== last.entry.level.price) return 'behind-in-price';
  return entry.level.band === last.entry.level.band ? 'behind-in-time' : 'behind-in-band';
}

/** Which control bars a range that `isRangeBarred`. */
function rangeBar({ side, ranked }: Order): 'price-band' | 'short-sale' {
  return isWithinBands(side, ranked) ? 'short-sale' : 'price-band';
}

function acceptsSize(maker: Order, qty: number): boolean {
  return qty >= maker.restingMinimum;
}

export function isStepUp({ basis }: Fill): boolean {
  return basis === 'step-up' || basis === 'retail-limit';
}

/** Whether an Enhanced RPI Order won a step-up, and if not, why. */
export function stepUpOutcome(order: Order, winner: Order | null, target: Rank, left: number): Candidate['outcome'] {
  if (order === winner) return 'won';
  if (reachOf(order) < target) return 'short';
  if (isRangeBarred(order, target)) return rangeBar(order);
  if (winner === null || !acceptsSize(order, left)) return 'minimum-quantity';
  return reachOf(order) < reachOf(winner) ? 'out-reached' : 'later';
}
