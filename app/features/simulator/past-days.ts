import { DEFAULT_RULEBOOK, RULEBOOKS } from '../../../engine/rulebooks.ts';
import { Calendar } from '../../runtime/calendar/calendar.ts';
import type { Clock } from '../../runtime/time/clock.ts';
import { type Day, easternDay, easternTime, formatTime } from '../../runtime/time/instant.ts';
import type { Db } from '../../store/database.ts';
import { Journal } from '../../store/journal.ts';
import { simulateEntries } from './day.ts';
import { LISTINGS } from './listings.ts';
import { Random } from './random.ts';

const CALENDAR_DAYS = 63;
const MS_PER_DAY = 86_400_000;
/** Counted back from the last past day. */
const WAYWARD_DAYS = [0, 6];
const SEED = 1124;

/** Journals nine weeks of small trading days in a new demo folder, for Reports, Alerts and Investigate to show. */
export function playPastDays(db: Db, clock: Clock): void {
  const journal = new Journal(db);
  const random = new Random(SEED);
  const days = businessDaysBefore(easternDay(clock()));
  db.transaction(() => {
    for (const [at, day] of days.entries()) {
      const { id: dayId } = journal.openDay(day, RULEBOOKS[DEFAULT_RULEBOOK], formatTime(easternTime(day)));
      const entries = simulateEntries({
        seed: random.between(0, 2 ** 31),
        day,
        retailOrders: random.between(50, 90) + at,
        wayward: WAYWARD_DAYS.includes(days.length - 1 - at),
        listings: LISTINGS.slice(0, 6),
      });
      journal.append(Array.from(entries, (entry) => ({ ...entry, dayId, source: 'simulator' })));
    }
  })();
}

function businessDaysBefore(today: Day): Day[] {
  const calendar = new Calendar();
  const firstMs = Date.parse(today) - CALENDAR_DAYS * MS_PER_DAY;
  return Array.from({ length: CALENDAR_DAYS }, (_, at) => new Date(firstMs + at * MS_PER_DAY))
    .map((date) => date.toISOString().slice(0, 10))
    .filter((day) => calendar.isBusinessDay(day));
}
