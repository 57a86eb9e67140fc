import { isWeekend } from '../../../runtime/calendar/days.ts';
import type { Closing } from '../../../runtime/calendar/holidays.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { WriteScope } from '../records/store.ts';

export function addClosing({ records, calendar, audit }: WriteScope, { day, reason }: Closing): void {
  const known = isWeekend(day) ? 'a weekend' : calendar.closingOn(day)?.reason;
  if (known) throw new Refusal(`The exchange is already closed on ${day} (${known}).`);
  records.closings.insert({ day, reason });
  audit('calendar', 'closing.added', { day, reason });
}

export function removeClosing({ records, audit }: WriteScope, { day }: { readonly day: Day }): void {
  const closing = records.closings.last({ day });
  if (!closing) throw new Refusal(`No operator added a closing on ${day}, and only such a closing can be removed.`);
  records.closings.remove(closing.id);
  audit('calendar', 'closing.removed', { day, reason: closing.reason });
}
