import type { Calendar } from '../../../runtime/calendar/calendar.ts';
import { earlyCloseOn } from '../../../runtime/calendar/early-closes.ts';
import { type Day, easternTime, millisOf, nanosOf } from '../../../runtime/time/instant.ts';
import type { VenueName } from '../../../store/journal.ts';
import type { HostSettings } from '../common/settings.ts';

export interface Hours {
  readonly opensAt: string;
  readonly closesAt: string;
}

const USUAL_HOURS: Readonly<Record<VenueName, Hours>> = {
  BYX: { opensAt: '07:00', closesAt: '20:00' },
  EDGX: { opensAt: '04:00', closesAt: '20:00' },
  NYSE: { opensAt: '09:30', closesAt: '16:00' },
};

/** An early close brings the regular close and the market's close forward alike: to 13:00 and 17:00. */
const EARLY_BY_MS = 3 * 3_600_000;

/** One business day's sessions, in milliseconds since the epoch. */
export interface Schedule {
  readonly day: Day;
  readonly openMs: number;
  readonly preMarketMs: number;
  readonly regularOpenMs: number;
  readonly regularCloseMs: number;
  readonly closeMs: number;
  /** Why the day ends early, if it does. */
  readonly earlyClose: string | undefined;
}

export function hoursOf(venue: VenueName, { opensAt, closesAt }: HostSettings): Hours {
  return { opensAt: opensAt ?? USUAL_HOURS[venue].opensAt, closesAt: closesAt ?? USUAL_HOURS[venue].closesAt };
}

export function scheduleOn(day: Day, { opensAt, closesAt }: Hours): Schedule {
  const earlyClose = earlyCloseOn(day);
  const earlyByMs = earlyClose ? EARLY_BY_MS : 0;
  return {
    day,
    openMs: easternMs(day, opensAt),
    preMarketMs: Math.max(easternMs(day, opensAt), easternMs(day, '08:00')),
    regularOpenMs: easternMs(day, '09:30'),
    regularCloseMs: easternMs(day, '16:00') - earlyByMs,
    closeMs: easternMs(day, closesAt) - earlyByMs,
    earlyClose,
  };
}

/** The first day that opens after `nowMs`, which falls on `today`. */
export function nextSchedule(calendar: Calendar, today: Day, nowMs: number, hours: Hours): Schedule {
  const isToday = calendar.isBusinessDay(today) && nowMs < easternMs(today, hours.opensAt);
  return scheduleOn(isToday ? today : calendar.businessDaysAfter(today, 1), hours);
}

/** `time` is `HH:MM`, up to `24:00`. */
export function easternMs(day: Day, time: string): number {
  const minutes = Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
  return millisOf(easternTime(day, nanosOf(minutes * 60_000)));
}
