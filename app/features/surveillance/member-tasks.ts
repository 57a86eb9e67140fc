import type { Day } from '../../runtime/time/instant.ts';
import { counted } from '../../runtime/wording.ts';
import type { Db } from '../../store/database.ts';
import type { Task } from '../membership/public.ts';
import { SEVERITY_SQL } from './severity.ts';

/** One task for each member with open alerts, so that a noisy member does not bury the others' work. */
export function alertTasks(db: Db): Task[] {
  const members = db.prepare<[], { id: number; mpid: string; day: Day; alerts: number; high: number }>(
    `SELECT min(id) AS id, member AS mpid, min(substr(raised_at, 1, 10)) AS day, count(*) AS alerts,
       sum(${SEVERITY_SQL} = 'high') AS high
     FROM alerts WHERE state = 'open' GROUP BY member`,
  );
  return members.all().map(({ alerts, high, ...task }) => ({
    ...task,
    about: 'alert',
    urgency: 'to-do',
    text: counted(alerts, 'open alert') + (high > 0 ? `, ${high} of high severity` : ''),
  }));
}
