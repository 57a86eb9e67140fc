// The renderer imports this file, so it imports only types.
import type { Role } from '../../runtime/roles.ts';

/** Who may assign, dismiss and reopen alerts, and scan for them. */
export const ALERT_ROLES: readonly Role[] = ['desk', 'reviewer', 'cro'];
/** Evidence goes into a disqualification, which is the reviewer's. */
export const EVIDENCE_ROLES: readonly Role[] = ['reviewer'];
export const THRESHOLD_ROLES: readonly Role[] = ['reviewer', 'cro'];

export const ALERT_NAMES = {
  burst: 'Burst of orders',
  'regular-spacing': 'Regular spacing',
  'cancel-replace': 'Heavy cancel and replace',
  'both-sides': 'Both sides at once',
  'retail-priority': 'Retail Priority over the limit',
  'self-trade': 'Member on both sides of a trade',
  rejects: 'Repeated rejects',
  representation: 'Overdue representation',
} as const;

export type AlertKind = keyof typeof ALERT_NAMES;
export const ALERT_KINDS = Object.keys(ALERT_NAMES) as AlertKind[];

export const SEVERITIES = ['low', 'medium', 'high'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** High is hard to explain innocently, or breaks a rule outright. Low is usually a matter of set-up or paperwork. */
export const USUAL_SEVERITY: Readonly<Record<AlertKind, Severity>> = {
  burst: 'medium',
  'regular-spacing': 'high',
  'cancel-replace': 'medium',
  'both-sides': 'medium',
  'retail-priority': 'high',
  'self-trade': 'medium',
  rejects: 'low',
  representation: 'low',
};

/** A pattern that is seen this often in one alert is a level more severe. */
export const RECURRENCES = 3;

/** How many alerts one action takes. It is one commit, and orders wait behind it. */
export const MOST_AT_ONCE = 200;

export const ALERT_STATES = ['open', 'dismissed', 'attached'] as const;
export type AlertState = (typeof ALERT_STATES)[number];

export interface Threshold {
  readonly kind: AlertKind;
  readonly label: string;
  readonly standard: number;
  readonly least: number;
  readonly most: number;
}

export const THRESHOLDS = {
  burstOrders: { kind: 'burst', label: 'Orders in a burst', standard: 40, least: 2, most: 10_000 },
  burstMs: { kind: 'burst', label: 'Within (milliseconds)', standard: 1_000, least: 1, most: 60_000 },
  regularOrders: { kind: 'regular-spacing', label: 'Orders in a row', standard: 20, least: 4, most: 500 },
  regularPercent: { kind: 'regular-spacing', label: 'Gaps alike within (%)', standard: 5, least: 0, most: 50 },
  churnRequests: { kind: 'cancel-replace', label: 'Cancels and replaces', standard: 30, least: 2, most: 10_000 },
  churnSeconds: { kind: 'cancel-replace', label: 'Within (seconds)', standard: 60, least: 1, most: 600 },
  bothSidesPairs: { kind: 'both-sides', label: 'Pairs of a buy and a sell', standard: 8, least: 1, most: 200 },
  bothSidesMs: { kind: 'both-sides', label: 'Apart by at most (milliseconds)', standard: 250, least: 0, most: 60_000 },
  priorityOrders: { kind: 'retail-priority', label: 'Average orders a day', standard: 390, least: 1, most: 1_000_000 },
  priorityDays: { kind: 'retail-priority', label: 'Over at least (trading days)', standard: 5, least: 1, most: 23 },
  selfTrades: { kind: 'self-trade', label: 'Trades in a day', standard: 1, least: 1, most: 10_000 },
  rejects: { kind: 'rejects', label: 'Rejects in a day', standard: 5, least: 1, most: 10_000 },
  graceDays: { kind: 'representation', label: 'Days of grace', standard: 0, least: 0, most: 365 },
} as const satisfies Record<string, Threshold>;

export type ThresholdName = keyof typeof THRESHOLDS;
export type Thresholds = Readonly<Record<ThresholdName, number>>;

export const THRESHOLD_NAMES = Object.keys(THRESHOLDS) as ThresholdName[];

export function thresholdNamesOf(kind: AlertKind): ThresholdName[] {
  return THRESHOLD_NAMES.filter((name) => THRESHOLDS[name].kind === kind);
}
