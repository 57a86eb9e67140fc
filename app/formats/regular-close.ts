import { Calendar } from '../runtime/calendar/calendar.ts';
import { isDay } from '../runtime/calendar/days.ts';
import { earlyCloseOn } from '../runtime/calendar/early-closes.ts';
import { type Day, NANOS_PER_SECOND, type Nanos } from '../runtime/time/instant.ts';

const HOUR = 3_600n * NANOS_PER_SECOND;
const CALENDAR = new Calendar();

/** The Eastern time of day at which regular hours end, or `undefined` if the exchanges do not open. */
export function regularCloseOn(day: Day): Nanos | undefined {
  // A file with no date is on a day before the calendar's first.
  if (!isDay(day)) return 16n * HOUR;
  if (!CALENDAR.isBusinessDay(day)) return undefined;
  return (earlyCloseOn(day) ? 13n : 16n) * HOUR;
}
