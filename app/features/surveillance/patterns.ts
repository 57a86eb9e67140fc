import type { OrderCommand } from '../../../engine/commands.ts';
import { type Day, NANOS_PER_MS, type Nanos } from '../../runtime/time/instant.ts';
import { counted } from '../../runtime/wording.ts';
import type { AlertKind, Thresholds } from './vocabulary.ts';

/** Something that was done with a Retail Order, or that happened to one. */
export interface Activity {
  readonly type: 'entered' | 'posted' | 'finished' | 'amended' | 'self-trade' | 'rejected';
  readonly day: Day;
  readonly seq: number;
  readonly time: Nanos | undefined;
  readonly order: OrderCommand;
  /** For the evidence, where there is more to say than that the order was entered. */
  readonly what?: string;
  /** It has been matched with an order on the other side. */
  paired?: boolean;
}

/** The activity that together met a threshold. */
export interface Episode {
  readonly activity: readonly Activity[];
  readonly summary: string;
  /** For a running count, which replaces the one before. */
  readonly total?: number;
}

export interface PatternContext {
  readonly thresholds: Thresholds;
  isResting(entered: Activity): boolean;
}

/** Looks at one sender's recent activity, which ends with `latest`, and drops what can no longer matter. */
export type Pattern = (recent: Activity[], latest: Activity, context: PatternContext) => Episode | undefined;

export type PatternKind = Extract<AlertKind, 'burst' | 'regular-spacing' | 'cancel-replace' | 'both-sides'>;

/** No pattern of timing looks back further than this from one activity to the one before. */
export const HORIZON_MS = 600_000;

/** The host stamps orders that arrive together a nanosecond apart. Such even gaps say nothing of the sender. */
const LEAST_REGULAR_GAP_MS = 10;

export function msBetween(
  earlier: Pick<Activity, 'time'> | undefined,
  later: Pick<Activity, 'time'> | undefined,
): number {
  return Number((later?.time ?? 0n) - (earlier?.time ?? 0n)) / Number(NANOS_PER_MS);
}

const burst: Pattern = (recent, latest, { thresholds: { burstOrders, burstMs } }) => {
  keepWithin(recent, latest, burstMs);
  if (recent.length < burstOrders) return undefined;
  return { activity: recent, summary: `${counted(recent.length, 'Retail Order')} in ${lasting(recent)}.` };
};

const regularSpacing: Pattern = (recent, latest, { thresholds: { regularOrders, regularPercent } }) => {
  if (msBetween(recent.at(-2) ?? latest, latest) > HORIZON_MS) keepLast(recent, 1);
  keepLast(recent, regularOrders);
  if (recent.length < regularOrders) return undefined;
  const gapMs = msBetween(recent[0], latest) / (recent.length - 1);
  const isEven = (each: Activity, at: number): boolean =>
    at === 0 || Math.abs(msBetween(recent[at - 1], each) - gapMs) <= (gapMs * regularPercent) / 100;
  if (gapMs < LEAST_REGULAR_GAP_MS || !recent.every(isEven)) return undefined;
  const summary = `${counted(recent.length, 'Retail Order')} in a row, one every ${duration(gapMs)} to within ${regularPercent}%.`;
  return { activity: recent, summary };
};

const cancelReplace: Pattern = (recent, latest, { thresholds: { churnRequests, churnSeconds } }) => {
  keepWithin(recent, latest, churnSeconds * 1_000);
  if (recent.length < churnRequests) return undefined;
  const summary = `${counted(recent.length, 'request')} to cancel or replace Retail Orders in ${lasting(recent)}.`;
  return { activity: recent, summary };
};

/**
 * With an account, pairs need only be half of its latest orders. Without one, the orders come from an RMO's many
 * customers, who are on both sides all day: so every order in the run must be paired, and resting does not count.
 */
const bothSides: Pattern = (recent, latest, context) => {
  const { bothSidesPairs, bothSidesMs } = context.thresholds;
  const isOnePerson = latest.order.account !== undefined;
  keepWithin(recent, latest, HORIZON_MS);
  keepLast(recent, bothSidesPairs * (isOnePerson ? 4 : 2));
  const other = recent.findLast(
    (each) =>
      each.order.side !== latest.order.side &&
      !each.paired &&
      (msBetween(each, latest) <= bothSidesMs || (isOnePerson && context.isResting(each))),
  );
  if (!other) return undefined;
  other.paired = latest.paired = true;
  const activity = recent.filter(({ paired }) => paired);
  const pairs = Math.floor(activity.length / 2);
  if (pairs < bothSidesPairs) return undefined;
  return {
    activity,
    summary: `A buy and a sell at once in ${latest.order.symbol}, ${counted(pairs, 'time')} in ${lasting(activity)}.`,
  };
};

export const PATTERNS: Readonly<Record<PatternKind, Pattern>> = {
  burst,
  'regular-spacing': regularSpacing,
  'cancel-replace': cancelReplace,
  'both-sides': bothSides,
};

/** What is simply counted through a member's day, whatever the account, and needs no times. */
export const DAILY_COUNTS = {
  'self-trade': {
    threshold: 'selfTrades',
    summary: (count: number): string => `The member was both buyer and seller in ${counted(count, 'Retail trade')}.`,
  },
  rejects: {
    threshold: 'rejects',
    summary: (count: number): string => `${counted(count, 'Retail Order')} rejected for RMO status or capacity.`,
  },
} as const;

function keepWithin(recent: Activity[], latest: Activity, windowMs: number): void {
  while (msBetween(recent[0], latest) > windowMs) recent.shift();
}

function keepLast(recent: Activity[], count: number): void {
  while (recent.length > count) recent.shift();
}

function lasting(activity: readonly Activity[]): string {
  return duration(Math.abs(msBetween(activity[0], activity.at(-1))));
}

function duration(ms: number): string {
  if (ms < 1) return 'under a millisecond';
  return ms < 1_000 ? `${Math.round(ms)} ms` : `${Number((ms / 1_000).toFixed(2))} s`;
}
