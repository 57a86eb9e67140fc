import { DOLLAR, type Price } from './price.ts';

/**
 * A price as one side of the book sees it: itself for a buy, negated for a sell, so that higher is always more
 * aggressive. Every rule is written once, for buys, and holds for sells unchanged.
 *
 * Declare a `Rank` field without an initializer, and set it in the constructor. V8 then stores a price in the field
 * itself. A field that starts at `NONE` is boxed for life, which costs an allocation and a cache miss.
 */
export type Rank = number;

/** No price: worse than any other. Seen from the other side it is `UNLIMITED`, so a missing quote bounds nothing. */
export const NONE: Rank = Number.NEGATIVE_INFINITY;
export const UNLIMITED: Rank = Number.POSITIVE_INFINITY;

export function toPrice(rank: Rank): Price | null {
  return rank === NONE || rank === UNLIMITED ? null : Math.abs(rank);
}

export function isSubDollar(rank: Rank): boolean {
  return rank < DOLLAR && rank > -DOLLAR;
}

/** The nearest whole tick that is no more aggressive. Below $1.00 every price is a whole tick. */
export function wholeTick(rank: Rank, tick: Price): Rank {
  // Exact for every price up to `MAX_PRICE`, and much quicker than `%` once V8 has seen a rank that is infinite.
  return isSubDollar(rank) ? rank : Math.floor(rank / tick) * tick;
}

export function tickBelow(rank: Rank, tick: Price): Rank {
  return wholeTick(rank - 1, tick);
}

export function tickAbove(rank: Rank, tick: Price): Rank {
  return -tickBelow(-rank, tick);
}

/** A midpoint between two $0.0001 steps goes to the less aggressive one. */
export function halfway(low: Rank, high: Rank): Rank {
  return Math.floor((low + high) / 2);
}
