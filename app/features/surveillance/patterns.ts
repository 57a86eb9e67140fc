import type { OrderCommand } from '../../../engine/commands.ts';
import { NANOS_PER_MS, type Nanos } from '../../runtime/time/instant.ts';
import { counted } from './finding.ts';
import type { AlertKind, Thresholds } from './vocabulary.ts';

/** Something that was done with a Retail Order, or that happened to one. */
export interface Act {
  readonly seq: number;
  readonly time: Nanos | undefined;
  readonly order: OrderCommand;
  /** Says what, where it is more than that the order was entered. */
  readonly what?: string;
  /** It has been matched with an order on the other side. */
  paired?: boolean;
}

/** The acts that together met a threshold. */
export interface Episode {
  readonly acts: readonly Act[];
  readonly summary: string;
  /** For a running count, which replaces the one before. */
  readonly total?: number;
}

export interface Setting {
  readonly thresholds: Thresholds;
  isResting(order: OrderCommand): boolean;
}

/** Looks at one sender's recent acts, of which `act` is the latest, and drops those that can no longer matter. */
export type Pattern = (recent: Act[], act: Act, setting: Setting) => Episode | undefined;

export type PatternKind = Extract<AlertKind, 'burst' | 'regular-spacing' | 'cancel-replace' | 'both-sides'>;

/** No pattern of timing looks back further from one act to the one before. */
export const HORIZON_MS = 600_000;

/** Orders that arrive together are stamped a nanosecond apart, which is evenness of our own making. */
const LEAST_REGULAR_GAP_MS = 10;

export function msBetween(earlier: Pick<Act, 'time'> | undefined, later: Pick<Act, 'time'> | undefined): number {
  return Number((later?.time ?? 0n) - (earlier?.time ?? 0n)) / Number(NANOS_PER_MS);
}

const burst: Pattern = (recent, act, { thresholds: { burstOrders, burstMs } }) => {
  keepWithin(recent, act, burstMs);
  if (recent.length < burstOrders) return undefined;
  return { acts: recent, summary: `${counted(recent.length, 'Retail Order')} in ${lasting(recent)}.` };
};

const regularSpacing: Pattern = (recent, act, { thresholds: { regularOrders, regularPercent } }) => {
  if (msBetween(recent.at(-2) ?? act, act) > HORIZON_MS) keepLast(recent, 1);
  keepLast(recent, regularOrders);
  if (recent.length < regularOrders) return undefined;
  const gapMs = msBetween(recent[0], act) / (recent.length - 1);
  const isEven = (each: Act, at: number): boolean =>
    at === 0 || Math.abs(msBetween(recent[at - 1], each) - gapMs) <= (gapMs * regularPercent) / 100;
  if (gapMs < LEAST_REGULAR_GAP_MS || !recent.every(isEven)) return undefined;
  const summary = `${counted(recent.length, 'Retail Order')} in a row, one every ${duration(gapMs)} to within ${regularPercent}%.`;
  return { acts: recent, summary };
};

const cancelReplace: Pattern = (recent, act, { thresholds: { churnRequests, churnSeconds } }) => {
  keepWithin(recent, act, churnSeconds * 1_000);
  if (recent.length < churnRequests) return undefined;
  const summary = `${counted(recent.length, 'request')} to cancel or replace Retail Orders in ${lasting(recent)}.`;
  return { acts: recent, summary };
};

/**
 * An RMO's many customers are on both sides all day. So with no account to tell them apart, every order of a run must
 * be one of a pair, and a resting order makes no pair. One account's pairs need only be half of its orders.
 */
const bothSides: Pattern = (recent, act, { thresholds: { bothSidesPairs, bothSidesMs }, isResting }) => {
  const isOnePerson = act.order.account !== undefined;
  keepWithin(recent, act, HORIZON_MS);
  keepLast(recent, bothSidesPairs * (isOnePerson ? 4 : 2));
  const other = recent.findLast(
    (each) =>
      each.order.side !== act.order.side &&
      !each.paired &&
      (msBetween(each, act) <= bothSidesMs || (isOnePerson && isResting(each.order))),
  );
  if (!other) return undefined;
  other.paired = act.paired = true;
  const acts = recent.filter(({ paired }) => paired);
  const pairs = Math.floor(acts.length / 2);
  if (pairs < bothSidesPairs) return undefined;
  return {
    acts,
    summary: `A buy and a sell at once in ${act.order.symbol}, ${counted(pairs, 'time')} in ${lasting(acts)}.`,
  };
};

export const PATTERNS: Readonly<Record<PatternKind, Pattern>> = {
  burst,
  'regular-spacing': regularSpacing,
  'cancel-replace': cancelReplace,
  'both-sides': bothSides,
};

/** What is simply counted through a member's day, whatever the account, and needs no times. */
export const TALLIES = {
  'self-trade': {
    threshold: 'selfTrades',
    summary: (count: number): string => `The member was both buyer and seller in ${counted(count, 'Retail trade')}.`,
  },
  rejects: {
    threshold: 'rejects',
    summary: (count: number): string => `${counted(count, 'Retail Order')} rejected for RMO status or capacity.`,
  },
} as const;

function keepWithin(recent: Act[], act: Act, windowMs: number): void {
  while (msBetween(recent[0], act) > windowMs) recent.shift();
}

function keepLast(recent: Act[], count: number): void {
  while (recent.length > count) recent.shift();
}

function lasting(acts: readonly Act[]): string {
  return duration(Math.abs(msBetween(acts[0], acts.at(-1))));
}

function duration(ms: number): string {
  if (ms < 1) return 'under a millisecond';
  return ms < 1_000 ? `${Math.round(ms)} ms` : `${Number((ms / 1_000).toFixed(2))} s`;
}
