import { join } from 'node:path';
import { z } from 'zod';
import { hintsSchema } from '../../formats/hints-schema.ts';
import { pageSchema, scopeSchema } from '../../replay/filter/schemas.ts';
import { Backlog } from '../../replay/projection-store/backlog.ts';
import { JobRunner } from '../../replay/projection-store/job-runner.ts';
import { fileHandleSchema } from '../../runtime/files.ts';
import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { action, query } from '../../runtime/methods.ts';
import { easternDay } from '../../runtime/time/instant.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import { sha256 } from '../../store/sha256.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { openedSet, openedSets } from '../investigation/public.ts';
import { madeUpConsolidated } from './demo.ts';
import { drillSchema } from './drill-schema.ts';
import type { ReportJob, StoreJob } from './jobs.ts';
import { ShownReports } from './shown-reports.ts';
import { keepConsolidated } from './statistics/consolidated-store.ts';
import { DEMO_CAUTION, EXPORT_FORMATS, IMPORT_ROLES, PERIODS } from './statistics/vocabulary.ts';

const SUMMARISE_EVERY_MS = 60_000;

const request = scopeSchema.extend({ by: z.enum(PERIODS).optional() });
/** With a `reportId`, the export is that report as it was given, and the rest of the request is not used. */
const exportRequest = request.extend({ format: z.enum(EXPORT_FORMATS), reportId: z.string().max(64).optional() });
const fillsRequest = scopeSchema.extend({ drill: drillSchema.default({}) });

/** The Program's statistics. This thread only hands out the work. */
export function reportsFeature(context: HostContext) {
  const { db, venue, journal, audit, files, clock } = context;
  const jobs = new JobRunner(context, jobsOf<typeof import('./jobs.ts')>(import.meta.url, 'jobs'));
  const backlog = new Backlog(context);
  const journalStore = join(context.dataDir, IN_FOLDER.reportsStore);
  const shown = new ShownReports();
  let fileStoresFolder: string | undefined;

  function storeOf(id: string | undefined): StoreJob {
    if (id === undefined) return { store: journalStore, source: { database: db.name } };
    const { source } = openedSet(context, id);
    fileStoresFolder ??= files.scratchFolder();
    return { store: join(fileStoresFolder, `${sha256(id)}.db`), source };
  }

  function jobOf({ source, filter, by }: z.output<typeof request>): ReportJob {
    const isDemo = context.mode === 'demo' && source === undefined;
    const cautions = isDemo ? [DEMO_CAUTION] : [];
    return { ...storeOf(source), database: db.name, filter, by, cautions };
  }

  function summariseEndedDays(): Promise<void> {
    const ended = journal.days().filter((day) => day.ended);
    return backlog.clear(ended, (source) => jobs.write('summarise', { store: journalStore, source }));
  }

  return {
    methods: {
      openedFiles: query(z.void(), (_, caller) =>
        openedSets(context, caller).map(({ id, title, identity }) => ({ id, title, identity })),
      ),
      report: query(request, async (input) => {
        const answer = await jobs.write('report', jobOf(input));
        return { ...answer, reportId: shown.keep(answer) };
      }),
      export: query(exportRequest, async ({ format, reportId, ...input }) => {
        const document = reportId === undefined ? await jobs.write('report', jobOf(input)) : shown.get(reportId);
        return files.create(`rpi-report-${easternDay(clock())}.${format}`, (path) =>
          jobs.run('writeReport', { document, format, path, now: clock() }),
        );
      }),
      // These three read the store without adding to it. With the report's `readTo`, they add up to its figures.
      fills: query(fillsRequest.extend(pageSchema.shape), ({ source, ...input }) =>
        jobs.run('fills', { ...storeOf(source), ...input }),
      ),
      fillTotals: query(fillsRequest, ({ source, ...input }) =>
        jobs.run('fillTotals', { ...storeOf(source), ...input }),
      ),
      exportFills: query(fillsRequest, ({ source, ...input }) =>
        files.create(`rpi-trades-${easternDay(clock())}.csv`, (path) =>
          jobs.run('writeFills', { ...storeOf(source), ...input, path }),
        ),
      ),
      importConsolidated: action(
        IMPORT_ROLES,
        z.object({ file: fileHandleSchema, hints: hintsSchema.default({}) }),
        async ({ file, hints }, { username }) => {
          const { days, warnings } = await jobs.run('readConsolidatedFile', { path: files.pathOf(file), hints });
          const dates = days.map(({ day }) => day).sort();
          const detail = { file: file.name, days: days.length, from: dates[0], to: dates.at(-1) };
          await venue.transact(() => {
            keepConsolidated(db, days);
            audit.record({ actor: username, action: 'consolidated.imported', subject: 'reports', detail });
          });
          return { ...detail, warnings };
        },
      ),
    },
    seedDemo(): Promise<void> {
      const days = new Set([...journal.days(), venue.day].map(({ day }) => day));
      return venue.transact(() => keepConsolidated(db, madeUpConsolidated([...days])));
    },
    start: (): void => jobs.repeat('Summarising past days', SUMMARISE_EVERY_MS, summariseEndedDays),
    stop: (): Promise<void> => jobs.close(),
  } satisfies Feature;
}
