import { join } from 'node:path';
import { z } from 'zod';
import { JobRunner } from '../../replay/projection-store/job-runner.ts';
import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { action, query } from '../../runtime/methods.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { newScheduleSchema, Schedules } from './schedules.ts';
import { FEE_ROLES } from './vocabulary.ts';

const SUMMARISE_EVERY_MS = 60_000;

const ofMonth = z.object({ month: z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/, 'Write the month as 2026-11.') });
const memberSchema = z.string().min(1).max(100);

const monthOf = ({ day }: { readonly day: string }): string => day.slice(0, 7);

/** The fee schedule, and members' monthly statements, which workers draw from the journal. */
export function feesFeature(context: HostContext) {
  const { db, venue, journal, files } = context;
  const jobs = new JobRunner(context, jobsOf<typeof import('./jobs.ts')>(import.meta.url, 'jobs'));
  const schedules = new Schedules(context);
  const store = join(context.dataDir, IN_FOLDER.feesStore);
  let summarisedDayId = 0;

  const jobOf = (month: string) => ({
    store,
    database: db.name,
    days: journal.days().filter((day) => monthOf(day) === month),
  });

  /** So that a month's statements are ready when it ends. A venue that charges nothing is spared the reading. */
  async function summariseLastDay(): Promise<void> {
    const day = journal.days().findLast(({ ended }) => ended);
    if (!day || day.id === summarisedDayId || schedules.list().length === 0) return;
    await jobs.write('statements', { store, database: db.name, days: [day] });
    summarisedDayId = day.id;
  }

  return {
    methods: {
      schedules: query(z.void(), () => schedules.list()),
      setSchedule: action(FEE_ROLES, newScheduleSchema, (schedule, { username }) =>
        venue.transact(() => schedules.add(schedule, username)),
      ),
      withdrawSchedule: action(FEE_ROLES, z.object({ id: z.int() }), ({ id }, { username }) =>
        venue.transact(() => schedules.withdraw(id, username)),
      ),

      months: query(z.void(), () => [...new Set([...journal.days(), venue.day].map(monthOf))].sort().reverse()),
      statements: query(ofMonth, ({ month }) => jobs.write('statements', jobOf(month))),
      exportStatements: query(
        ofMonth.extend({ member: memberSchema.optional(), format: z.enum(['csv', 'xlsx']) }),
        ({ month, member, format }) =>
          files.create(`fees-${month}-${member ?? 'all-members'}.${format}`, (path) =>
            jobs.write('writeStatements', { ...jobOf(month), month, member, format, path }),
          ),
      ),
      exportFills: query(ofMonth.extend({ member: memberSchema }), ({ month, member }) =>
        files.create(`fees-${month}-${member}-fills.csv`, (path) =>
          jobs.run('writeFills', { ...jobOf(month), member, path }),
        ),
      ),
    },
    start: (): void => jobs.repeat('Summarising fees', SUMMARISE_EVERY_MS, summariseLastDay),
    stop: (): Promise<void> => jobs.close(),
  } satisfies Feature;
}
