import { Temporal } from 'temporal-polyfill';
import type { Day } from '../time/instant.ts';

const THURSDAY = 4;
const FRIDAY = 5;

/** Why regular hours end at 13:00 on this day, if they do. These are the US equities exchanges' rules since 2013. */
export function earlyCloseOn(day: Day): string | undefined {
  const { month, day: date, dayOfWeek } = Temporal.PlainDate.from(day);
  if (month === 11 && dayOfWeek === FRIDAY && date >= 23 && date <= 29) return 'The day after Thanksgiving';
  // On a Friday, either eve is itself the holiday.
  if (dayOfWeek > THURSDAY) return undefined;
  if (month === 7 && date === 3) return 'The day before Independence Day';
  return month === 12 && date === 24 ? 'Christmas Eve' : undefined;
}
