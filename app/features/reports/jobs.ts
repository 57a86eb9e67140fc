// What the reports do on worker threads.
import { writeFile } from 'node:fs/promises';
import type { Hints } from '../../formats/common/options.ts';
import type { Filter } from '../../replay/filter/vocabulary.ts';
import { ProjectionStore } from '../../replay/projection-store/projection-store.ts';
import {
  type SourceSpec,
  type StoreUpdate,
  sourceTitle,
  updateStore,
} from '../../replay/projection-store/source-spec.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import { documentOf, type ReportDocument, type ReportRequest } from './present/document.ts';
import { type ConsolidatedDay, readConsolidated } from './statistics/consolidated.ts';
import { consolidatedIn } from './statistics/consolidated-store.ts';
import { type Fill, type FillTotals, fillsOf, readToOf, totalsOfFills } from './statistics/fills.ts';
import { reportOf } from './statistics/report.ts';
import { REPORT_STORE } from './statistics/report-store.ts';
import type { Drill, ExportFormat, ReadTo } from './statistics/vocabulary.ts';

/** The path of a report store, and what it is made from. */
export interface StoreJob {
  readonly store: string;
  readonly source: SourceSpec;
}

export interface ReportJob extends StoreJob, Omit<ReportRequest, 'source'> {
  /** The console's database, for its consolidated figures. */
  readonly database: string;
}

interface FillsJob extends Pick<StoreJob, 'store'> {
  readonly filter: Filter;
  readonly drill: Drill;
}

export interface ReportAnswer extends ReportDocument {
  /** How many commands of the journal had to be read for it. */
  readonly commandsRead: number;
  /** Absent for files, which do not grow. */
  readonly readTo: ReadTo | undefined;
}

export function report({ store: path, source, database, ...request }: ReportJob): Promise<ReportAnswer> {
  return ProjectionStore.use(path, REPORT_STORE, async (store) => {
    const { commandsRead, warnings } = await updateStore(store, source, request.filter);
    const figures = reportOf(store.db, request.filter, consolidatedIn(database));
    const cautions = [...request.cautions, ...warnings];
    const readTo = 'database' in source ? readToOf(store.db) : undefined;
    return { ...documentOf(figures, { ...request, cautions, source: sourceTitle(source) }), commandsRead, readTo };
  });
}

export function summarise({ store: path, source }: StoreJob): Promise<StoreUpdate> {
  return ProjectionStore.use(path, REPORT_STORE, (store) => updateStore(store, source, {}));
}

export async function writeReport(job: {
  document: ReportDocument;
  format: ExportFormat;
  path: string;
  now: Nanos;
}): Promise<void> {
  const { exportReport } = await import('./present/export.ts');
  await writeFile(job.path, await exportReport(job.document, job.format, job.now));
}

export function fills({
  store,
  filter,
  drill,
  offset,
  limit,
}: FillsJob & { offset: number; limit: number }): Promise<Fill[]> {
  return ProjectionStore.use(store, REPORT_STORE, ({ db }) => [...fillsOf(db, filter, drill, offset, limit)]);
}

export function fillTotals({ store, filter, drill }: FillsJob): Promise<FillTotals> {
  return ProjectionStore.use(store, REPORT_STORE, ({ db }) => totalsOfFills(db, filter, drill));
}

export async function writeFills({ store, filter, drill, path }: FillsJob & { path: string }): Promise<void> {
  const { writeFillsCsv } = await import('./present/fills-csv.ts');
  await ProjectionStore.use(store, REPORT_STORE, ({ db }) => writeFillsCsv(path, fillsOf(db, filter, drill)));
}

export async function readConsolidatedFile(job: {
  path: string;
  hints: Hints;
}): Promise<{ days: ConsolidatedDay[]; warnings: string[] }> {
  const warnings: string[] = [];
  const days = await readConsolidated(job.path, { ...job.hints, onWarning: (text) => warnings.push(text) });
  return { days, warnings };
}
