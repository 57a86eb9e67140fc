import { Temporal } from 'temporal-polyfill';
import type { Day } from '../time/instant.ts';

/** Until 1980 the exchanges closed for elections too, which this calendar does not know. */
export const FIRST_YEAR = 1981;
/** Leaves room for every date that follows from a notice to keep four digits. */
export const LAST_YEAR = 9997;

/** Whether `text` is a real day, written `YYYY-MM-DD`, in the years that the calendar covers. */
export function isDay(text: string): boolean {
  const year = Number(/^(\d{4})-\d\d-\d\d$/.exec(text)?.[1]);
  try {
    return year >= FIRST_YEAR && year <= LAST_YEAR && Temporal.PlainDate.from(text).toString() === text;
  } catch {
    return false;
  }
}

export function yearOf(day: Day): number {
  return Number(day.slice(0, 4));
}

export function addDays(day: Day, days: number): Day {
  return Temporal.PlainDate.from(day).add({ days }).toString();
}

/** 29 February gives 28 February. */
export function yearAfter(day: Day): Day {
  return Temporal.PlainDate.from(day).add({ years: 1 }).toString();
}

export function isWeekend(day: Day): boolean {
  return Temporal.PlainDate.from(day).dayOfWeek > 5;
}

const LONG_FORM = new Intl.DateTimeFormat('en-US', { dateStyle: 'full', timeZone: 'UTC' });

/** As a letter has it: `Monday, November 30, 2026`. */
export function longDay(day: Day): string {
  return LONG_FORM.format(new Date(day));
}
