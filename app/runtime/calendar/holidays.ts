import { Temporal } from 'temporal-polyfill';
import type { Day } from '../time/instant.ts';

/** A weekday on which the exchange does not open. */
export interface Closing {
  readonly day: Day;
  readonly reason: string;
}

const MONDAY = 1;
const THURSDAY = 4;
const SATURDAY = 6;
const SUNDAY = 7;

const UNSCHEDULED: Readonly<Record<Day, string>> = {
  '1985-09-27': 'Hurricane Gloria',
  '1994-04-27': 'Day of mourning for President Nixon',
  '2001-09-11': 'September 11 attacks',
  '2001-09-12': 'September 11 attacks',
  '2001-09-13': 'September 11 attacks',
  '2001-09-14': 'September 11 attacks',
  '2004-06-11': 'Day of mourning for President Reagan',
  '2007-01-02': 'Day of mourning for President Ford',
  '2012-10-29': 'Hurricane Sandy',
  '2012-10-30': 'Hurricane Sandy',
  '2018-12-05': 'Day of mourning for President George H. W. Bush',
  '2025-01-09': 'Day of mourning for President Carter',
};

/** The holidays and the past unscheduled closings of the US equities exchanges. An early close is a business day. */
export function exchangeClosings(year: number): Closing[] {
  const on = (month: number, day: number): Temporal.PlainDate => new Temporal.PlainDate(year, month, day);
  const holidays: Record<string, Temporal.PlainDate | false> = {
    // A Saturday's is not moved back: 31 December ends an accounting year, and the exchanges stay open for it.
    "New Year's Day": on(1, 1).dayOfWeek !== SATURDAY && observed(on(1, 1)),
    'Martin Luther King Jr. Day': year >= 1998 && first(MONDAY, on(1, 15)),
    "Washington's Birthday": first(MONDAY, on(2, 15)),
    'Good Friday': easterSunday(year).subtract({ days: 2 }),
    'Memorial Day': first(MONDAY, on(5, 25)),
    Juneteenth: year >= 2022 && observed(on(6, 19)),
    'Independence Day': observed(on(7, 4)),
    'Labor Day': first(MONDAY, on(9, 1)),
    'Thanksgiving Day': first(THURSDAY, on(11, 22)),
    'Christmas Day': observed(on(12, 25)),
  };
  return [
    ...Object.entries(holidays).flatMap(([reason, date]) => (date ? [{ day: date.toString(), reason }] : [])),
    ...Object.entries(UNSCHEDULED).flatMap(([day, reason]) => (day.startsWith(`${year}-`) ? [{ day, reason }] : [])),
  ];
}

function observed(date: Temporal.PlainDate): Temporal.PlainDate {
  if (date.dayOfWeek === SATURDAY) return date.subtract({ days: 1 });
  return date.dayOfWeek === SUNDAY ? date.add({ days: 1 }) : date;
}

function first(weekday: number, onOrAfter: Temporal.PlainDate): Temporal.PlainDate {
  return onOrAfter.add({ days: (weekday - onOrAfter.dayOfWeek + 7) % 7 });
}

/** The Gregorian computus: the first Sunday after the paschal full moon. */
function easterSunday(year: number): Temporal.PlainDate {
  const lunarCycleYear = year % 19;
  const century = Math.floor(year / 100);
  const droppedLeapDays = century - Math.floor(century / 4);
  const lunarCorrection = Math.floor((8 * century + 13) / 25);
  const daysToFullMoon = (19 * lunarCycleYear + 15 + droppedLeapDays - lunarCorrection) % 30;
  // The tables never let the full moon fall after 18 April, nor on that day twice in one cycle.
  const isPulledBack = daysToFullMoon === 29 || (daysToFullMoon === 28 && lunarCycleYear > 10);
  const fullMoon = new Temporal.PlainDate(year, 3, 21).add({ days: daysToFullMoon - Number(isPulledBack) });
  return first(SUNDAY, fullMoon.add({ days: 1 }));
}
