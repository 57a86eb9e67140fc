// The numbers that name an order and a trade, the same in BOE, on the feed and, in base 36, in FIX.
import { parseTime } from '../../runtime/time/instant.ts';

/** A journal's event: the `index`, from 1, among those of entry `seq` of day `dayId`. */
export interface EventPlace {
  readonly dayId: number;
  readonly seq: number;
  readonly index: number;
}

export const ORDER_ID_WIDTH = 12;
export const EXEC_ID_WIDTH = 9;

/**
 * An order's number is the time of its command, in nanoseconds. No two commands share a time, and unlike a count it
 * tells nothing of hidden orders.
 */
export function orderNumber(entered: { readonly time?: string }): bigint {
  return parseTime(entered.time ?? '') ?? 0n;
}

/** For an order that is acknowledged before it has a command. It is above any feed sequence and below any time. */
export function waitingOrderNumber(serial: number): bigint {
  return 10n ** 15n + BigInt(serial);
}

/** A trade's ExecID: one digit of the day, eight of `seq` and five of `index`, which keeps it below 36⁹. */
export function execNumber({ dayId, seq, index }: EventPlace): bigint {
  return BigInt(((dayId % 10) * 1e8 + (seq % 1e8)) * 1e5 + index);
}

export function inBase36(decimal: string | undefined, width: number): string | undefined {
  return decimal && BigInt(decimal).toString(36).toUpperCase().padStart(width, '0');
}
