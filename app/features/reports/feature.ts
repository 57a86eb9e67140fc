import { join } from 'node:path';
import { z } from 'zod';
import { hintsSchema } from '../../formats/hints-schema.ts';
import { pageSchema, scopeSchema } from '../../replay/filter/schemas.ts';
import { Backlog } from '../../replay/projection-store/backlog.ts';
import { Workshop } from '../../replay/projection-store/job-runner.ts';
import { fileHandleSchema } from '../../runtime/files.ts';
import { action, query } from '../../runtime/methods.ts';
import { siblingModule } from '../../runtime/paths.ts';
import { easternDay } from '../../runtime/time/instant.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import { sha256 } from '../../store/sha256.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { madeUpConsolidated } from './demo.ts';
import { drillSchema } from './drill-schema.ts';
import type { LedgerPlace, REPORT_JOBS, ReportJob } from './jobs.ts';
import { openedSet, openedSets } from './opened.ts';
import { keepConsolidated } from './statistics/consolidated-store.ts';
import { DEMO_CAUTION, EXPORT_FORMATS, IMPORT_ROLES, PERIODS } from './statistics/vocabulary.ts';

const SUMMARISE_EVERY_MS = 60_000;

const request = scopeSchema.extend({ by: z.enum(PERIODS).optional() });
const fillsRequest = scopeSchema.extend({ drill: drillSchema.default({}) });

/** The Program's statistics. This thread only hands out the work. */
export function reportsFeature(context: HostContext) {
  const { db, venue, journal, audit, files, clock } = context;
  const workshop = new Workshop<typeof REPORT_JOBS>(context, siblingModule(import.meta.url, 'worker'));
  const backlog = new Backlog(context);
  const journalLedger = join(context.dataDir, IN_FOLDER.reportsDigest);
  let fileLedgers: string | undefined;

  function placeOf(id: string | undefined): LedgerPlace {
    if (id === undefined) return { digest: journalLedger, source: { database: db.name } };
    const { source } = openedSet(context, id);
    fileLedgers ??= files.scratchFolder();
    return { digest: join(fileLedgers, `${sha256(id)}.db`), source };
  }

  function jobOf({ source, filter, by }: z.output<typeof request>): ReportJob {
    const isDemo = context.mode === 'demo' && source === undefined;
    const cautions = isDemo ? [DEMO_CAUTION] : [];
    return { ...placeOf(source), database: db.name, filter, by, cautions };
  }

  function summariseEndedDays(): Promise<void> {
    const ended = journal.days().filter((day) => day.ended);
    return backlog.clear(ended, (source) => workshop.inTurn('summarise', { digest: journalLedger, source }));
  }

  return {
    methods: {
      openedFiles: query(z.void(), () =>
        openedSets(context).map(({ id, title, identity }) => ({ id, title, identity })),
      ),
      report: query(request, (input) => workshop.inTurn('report', jobOf(input))),
      export: query(request.extend({ format: z.enum(EXPORT_FORMATS) }), ({ format, ...input }) =>
        files.create(`rpi-report-${easternDay(clock())}.${format}`, (path) =>
          workshop.inTurn('export', { ...jobOf(input), format, path, now: clock() }),
        ),
      ),
      // These three read the ledger as the last report left it, so that they add up to the figure that was chosen.
      fills: query(fillsRequest.extend(pageSchema.shape), ({ source, ...input }) =>
        workshop.run('fills', { ...placeOf(source), ...input }),
      ),
      fillTotals: query(fillsRequest, ({ source, ...input }) =>
        workshop.run('fillTotals', { ...placeOf(source), ...input }),
      ),
      exportFills: query(fillsRequest, ({ source, ...input }) =>
        files.create(`rpi-trades-${easternDay(clock())}.csv`, (path) =>
          workshop.run('exportFills', { ...placeOf(source), ...input, path }),
        ),
      ),
      importConsolidated: action(
        IMPORT_ROLES,
        z.object({ file: fileHandleSchema, hints: hintsSchema.default({}) }),
        async ({ file, hints }, { username }) => {
          const { days, warnings } = await workshop.run('readConsolidated', { path: files.pathOf(file), hints });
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
    start: (): void => workshop.repeat('Summarising past days', SUMMARISE_EVERY_MS, summariseEndedDays),
    stop: (): Promise<void> => workshop.close(),
  } satisfies Feature;
}
