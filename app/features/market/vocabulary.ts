/** The most rows that a screen may ask of the tape or of an RLI history. Investigate goes further back. */
export const MAX_RECENT = 5_000;

/** The most orders that a live book shows on each side. */
export const BOOK_DEPTH = 250;

/** How long one side's RLI has been on today. Times are milliseconds since the epoch. */
export interface RliClock {
  readonly isOn: boolean;
  /** When it last came on or went off; `null` if it has been off all day. */
  readonly sinceMs: number | null;
  /** The length of its finished spans. */
  readonly onMs: number;
}

/** The trading day so far: from its first quote or order until now, or until the close. */
export interface Hours {
  readonly fromMs: number;
  readonly toMs: number;
}

export function timeOnMs({ isOn, sinceMs, onMs }: RliClock, { toMs }: Hours): number {
  return onMs + (isOn && sinceMs !== null ? Math.max(0, toMs - sinceMs) : 0);
}

/** From 0 to 1. */
export function shareOfDay(clock: RliClock, hours: Hours): number {
  const dayMs = hours.toMs - hours.fromMs;
  return dayMs > 0 ? Math.min(1, timeOnMs(clock, hours) / dayMs) : Number(clock.isOn);
}

export const BLOTTER_LISTS = ['orders', 'trades', 'rejects'] as const;

export type BlotterList = (typeof BLOTTER_LISTS)[number];

/** Who did something, when and why. */
export interface Attribution {
  /** A username, or the source of a command that no operator sent, such as `quotes`. */
  readonly by: string;
  readonly time: string;
  readonly reason: string | null;
}

/** The end of a sentence that begins "Halted": "by desk at 10:31:07 on 2026-11-20: News pending." */
export function describeAttribution({ by, time, reason }: Attribution): string {
  const text = `by ${by} at ${time.slice(11, 19)} on ${time.slice(0, 10)}${reason ? `: ${reason}` : ''}`;
  return /[.!?]$/.test(text) ? text : `${text}.`;
}
