import type { CancelReason } from '../../../../engine/events.ts';

/** Each completes "100 shares cancelled …". */
export const CANCEL_CAUSES: Readonly<Record<CancelReason, string>> = {
  requested: 'on request',
  immediate: 'because the order trades at once or not at all',
  'fill-or-kill': 'because a fill-or-kill order trades in full or not at all',
  'minimum-quantity': 'because its minimum quantity could not be met',
  'would-lock-or-cross': 'because it would have locked or crossed a protected quote and was not to slide',
  'post-only': "because a Post Only order may not lock this book's displayed quote",
  'replaced-to-filled': 'because a replace cut it to no more than had been filled',
  'not-rmo': 'because its member is no longer a Retail Member Organization',
  close: 'at the close',
  'mass-cancel': 'in a mass cancel',
  blocked: 'because its member was blocked',
  ineligible: 'because its symbol left the Program',
  'price-band': 'because it was priced through a limit up-limit down band and was not to slide',
  'short-sale': 'because under the price test a short sale may not rest at or below the NBB, and it was not to slide',
  'self-trade': 'to keep two orders of its member from trading with each other',
};

/** The priority bands at one price, from band 1. */
export const BANDS = [
  'displayed Retail Priority interest',
  'displayed interest',
  'non-displayed limit interest',
  'a primary peg',
  'a midpoint peg',
  'reserve size',
  'a step-up range',
  'a discretionary range',
  'a supplemental peg',
] as const;
