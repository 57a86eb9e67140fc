import { z } from 'zod';
import { jobsOf } from '../../../runtime/jobs/jobs.ts';
import { query } from '../../../runtime/methods.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { TradingDay } from '../../../store/journal.ts';
import { SealedDays } from '../../../store/sealed-days.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { LOG_CONTENTS } from '../common/vocabulary.ts';
import type { ExportJob } from './export-job.ts';
import { readMessage, searchLog } from './search.ts';

const jobs = jobsOf<typeof import('./export-job.ts')>(import.meta.url, 'export-job');
const sealedJobs = jobsOf<typeof import('./sealed-log.ts')>(import.meta.url, 'sealed-log');

const scope = { dayId: z.int().optional(), port: z.int().optional() };

const searchSchema = z.object({
  ...scope,
  search: z.string().max(200).default(''),
  heartbeats: z.boolean().default(false),
  offset: z.int().min(0).max(1_000_000).default(0),
  limit: z.int().min(1).max(1000).default(200),
});

/** The message log's API methods. `dayId` defaults to the current trading day. */
export function logMethods({ db, venue, journal, files }: HostContext, signal: AbortSignal) {
  const dayOf = (id = venue.day.id): TradingDay => {
    const day = journal.day(id);
    if (!day) throw new Refusal('There is no such trading day. Choose one from the list.');
    return day;
  };
  const sealedDays = new SealedDays(db);
  const pastDays = `SELECT id FROM trading_days d WHERE ended AND (EXISTS (SELECT 1 FROM port_messages WHERE day_id = d.id)
    OR EXISTS (SELECT 1 FROM sealed_days WHERE day_id = d.id AND messages > 0))`;

  return {
    pastDays: query(z.void(), () =>
      db
        .prepare<[], number>(`${pastDays} ORDER BY id DESC`)
        .pluck()
        .all()
        .map((id) => dayOf(id)),
    ),
    messages: query(searchSchema, async (input) => {
      const search = { ...input, dayId: dayOf(input.dayId).id };
      const found = sealedDays.has(search.dayId) ? undefined : await searchLog(db, search);
      // The day may have been sealed during that search.
      if (found && !sealedDays.has(search.dayId)) return found;
      return sealedJobs.run('searchSealedLog', { ...search, database: db.name }, { signal });
    }),
    message: query(z.object({ id: z.int() }), ({ id }) => {
      const dayId = sealedDays.withMessage(id);
      if (dayId === undefined) return readMessage(db, id);
      return sealedJobs.run('readSealedMessage', { database: db.name, dayId, id }, { lane: 'short', signal });
    }),
    exportLog: query(z.object({ ...scope, contents: z.enum(LOG_CONTENTS).default('whole-day') }), (input) => {
      const day = dayOf(input.dayId);
      return files.create(`fix-${day.day}.log`, (target) => {
        const job: ExportJob = { ...input, dayId: day.id, database: db.name, target };
        return jobs.run('writeLog', job, { signal });
      });
    }),
  };
}
