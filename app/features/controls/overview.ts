import type { MarketStatus } from '../../../engine/commands.ts';
import { addDays, isWeekend } from '../../runtime/calendar/days.ts';
import { earlyCloseOn } from '../../runtime/calendar/early-closes.ts';
import { type Day, formatTime, nanosOf } from '../../runtime/time/instant.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { ControlSettings, Controls } from './controls.ts';
import type { MarketHours } from './hours/market-hours.ts';
import { type Hours, scheduleOn } from './hours/schedule.ts';

const DAYS_AHEAD = 14;

export interface Overview {
  readonly settings: ControlSettings;
  /** The hours in force, the venue's usual ones filled in. */
  readonly hours: Hours;
  readonly status: MarketStatus;
  /** Whether the hours and the desk have the market open. A halt is another matter. */
  readonly isOpen: boolean;
  readonly byHand: { readonly actor: string; readonly reason: string; readonly time: string } | undefined;
  /** When it next opens or closes by itself, if it will. */
  readonly changesAt: string | undefined;
  /** Why today is no full day: a closing's reason, or an early close's. */
  readonly closing: string | undefined;
  readonly earlyClose: { readonly reason: string; readonly regularCloseAt: string } | undefined;
  /** What orders need under the controls that are on, and the folder still lacks. */
  readonly lacks: readonly ('symbols' | 'members' | 'quotes')[];
}

export interface DayAhead {
  readonly day: Day;
  /** Eastern, as `07:00`; absent on a closing. */
  readonly times?: readonly [open: string, regularOpen: string, regularClose: string, close: string];
  readonly note: string;
}

const timeAt = (atMs: number): string => formatTime(nanosOf(atMs));

export function overviewOf({ db, venue }: HostContext, { settings, hours, staleness }: Controls): Overview {
  const { isOpen, byHand, schedule } = hours;
  const { day } = venue.day;
  const has = (rows: string, ...values: string[]): boolean => !!db.prepare(`SELECT 1 FROM ${rows}`).get(...values);
  const hasSymbols = has("standing_commands WHERE venue = ? AND type = 'symbol'", venue.day.venue);
  const lacking = {
    symbols: settings.listedOnly && !hasSymbols,
    members: settings.membership && !has('members'),
    quotes: settings.collar > 0 && !staleness.hasQuotes && !has("settings WHERE name = 'gateways.quotes'"),
  };
  const changesMs = nextChangeMs(hours, settings.hours);
  return {
    settings,
    hours: hours.hours,
    status: venue.engine.market().status,
    isOpen,
    byHand: byHand && { actor: byHand.actor, reason: byHand.reason, time: byHand.time },
    changesAt: changesMs === undefined ? undefined : timeAt(changesMs),
    closing: settings.hours && !schedule ? (hours.calendar().closingOn(day)?.reason ?? 'the weekend') : undefined,
    earlyClose: schedule?.earlyClose
      ? { reason: schedule.earlyClose, regularCloseAt: timeAt(schedule.regularCloseMs) }
      : undefined,
    lacks: (['symbols', 'members', 'quotes'] as const).filter((each) => lacking[each]),
  };
}

function nextChangeMs(hours: MarketHours, hasHours: boolean): number | undefined {
  const { byHand, isOpen, schedule } = hours;
  if (byHand) return (isOpen && !hasHours ? null : byHand.untilMs) ?? undefined;
  if (!hasHours) return undefined;
  return isOpen ? schedule?.closeMs : hours.nextSchedule().openMs;
}

/** The weekdays of the next two weeks, today included. */
export function daysAhead(today: Day, hours: MarketHours): DayAhead[] {
  const calendar = hours.calendar();
  const weekdays = Array.from({ length: DAYS_AHEAD }, (_, at) => addDays(today, at)).filter((day) => !isWeekend(day));
  return weekdays.map((day): DayAhead => {
    const closing = calendar.closingOn(day);
    if (closing) return { day, note: closing.reason };
    const { openMs, regularOpenMs, regularCloseMs, closeMs } = scheduleOn(day, hours.hours);
    const at = (atMs: number): string => timeAt(atMs).slice(11, 16);
    return {
      day,
      times: [at(openMs), at(regularOpenMs), at(regularCloseMs), at(closeMs)],
      note: earlyCloseOn(day) ?? '',
    };
  });
}
