import { writeFile } from 'node:fs/promises';
import type { Hints } from '../../formats/options.ts';
import type { Filter } from '../../replay/filter/vocabulary.ts';
import { Digest } from '../../replay/projection-store/projection-store.ts';
import { type Reading, readSource, type Source, sourceTitle } from '../../replay/projection-store/sources.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import { documentOf, type ReportDocument, type Setting } from './present/document.ts';
import { type ConsolidatedDay, readConsolidated } from './statistics/consolidated.ts';
import { consolidatedIn } from './statistics/consolidated-store.ts';
import { type Fill, type FillTotals, fillsOf, totalsOfFills } from './statistics/fills.ts';
import { reportOf } from './statistics/report.ts';
import { LEDGER } from './statistics/report-store.ts';
import type { Drill, ExportFormat } from './statistics/vocabulary.ts';

/** A ledger's file, and what it is made from. */
export interface LedgerPlace {
  readonly digest: string;
  readonly source: Source;
}

export interface ReportJob extends LedgerPlace, Omit<Setting, 'source'> {
  /** The console's database, for its consolidated figures. */
  readonly database: string;
}

interface FillsJob extends Pick<LedgerPlace, 'digest'> {
  readonly filter: Filter;
  readonly drill: Drill;
}

export interface ReportAnswer extends ReportDocument {
  /** How many commands of the journal had to be read for it. */
  readonly commandsRead: number;
}

function report({ digest, source, database, ...setting }: ReportJob): Promise<ReportAnswer> {
  return Digest.use(digest, LEDGER, async (ledger) => {
    const { commandsRead, warnings } = await readSource(ledger, source, setting.filter);
    const figures = reportOf(ledger.db, setting.filter, consolidatedIn(database));
    const cautions = [...setting.cautions, ...warnings];
    return { ...documentOf(figures, { ...setting, cautions, source: sourceTitle(source) }), commandsRead };
  });
}

/** All that the reports do off the main thread. */
export const REPORT_JOBS = {
  report,
  summarise: ({ digest, source }: LedgerPlace): Promise<Reading> =>
    Digest.use(digest, LEDGER, (ledger) => readSource(ledger, source, {})),
  async export(job: ReportJob & { format: ExportFormat; path: string; now: Nanos }): Promise<void> {
    const { exportReport } = await import('./present/export.ts');
    await writeFile(job.path, await exportReport(await report(job), job.format, job.now));
  },
  fills: ({ digest, filter, drill, offset, limit }: FillsJob & { offset: number; limit: number }): Promise<Fill[]> =>
    Digest.use(digest, LEDGER, ({ db }) => [...fillsOf(db, filter, drill, offset, limit)]),
  fillTotals: ({ digest, filter, drill }: FillsJob): Promise<FillTotals> =>
    Digest.use(digest, LEDGER, ({ db }) => totalsOfFills(db, filter, drill)),
  async exportFills({ digest, filter, drill, path }: FillsJob & { path: string }): Promise<void> {
    const { writeFillsCsv } = await import('./present/fills-csv.ts');
    await Digest.use(digest, LEDGER, ({ db }) => writeFillsCsv(path, fillsOf(db, filter, drill)));
  },
  async readConsolidated(job: {
    path: string;
    hints: Hints;
  }): Promise<{ days: ConsolidatedDay[]; warnings: string[] }> {
    const warnings: string[] = [];
    const days = await readConsolidated(job.path, { ...job.hints, onWarning: (text) => warnings.push(text) });
    return { days, warnings };
  },
};
