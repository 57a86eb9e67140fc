import { writeFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { documentOf, type ReportDocument, tablesOf } from '../../features/reports/present/document.ts';
import { type FigureTable, shownRows } from '../../features/reports/present/vocabulary.ts';
import { type ConsolidatedDay, readConsolidated } from '../../features/reports/statistics/consolidated.ts';
import { consolidatedIn } from '../../features/reports/statistics/consolidated-store.ts';
import { type Report, reportOf } from '../../features/reports/statistics/report.ts';
import { storeForOneReport } from '../../features/reports/statistics/report-store.ts';
import {
  DEMO_CAUTION,
  EXPORT_FORMATS,
  PERIODS,
  type PeriodKind,
} from '../../features/reports/statistics/vocabulary.ts';
import type { Hints } from '../../formats/common/options.ts';
import { filesSource } from '../../replay/files-source.ts';
import { type Filter, VENUES } from '../../replay/filter/vocabulary.ts';
import { withCopyOfStore } from '../../replay/projection-store/copy.ts';
import { groupFiles } from '../../replay/projection-store/file-groups.ts';
import { ProjectionStore } from '../../replay/projection-store/projection-store.ts';
import {
  type FilesSpec,
  type JournalSpec,
  type SourceSpec,
  sourceTitle,
  updateStore,
} from '../../replay/projection-store/source-spec.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { systemClock } from '../../runtime/time/clock.ts';
import type { Db } from '../../store/database.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import { type FileOptions, openInput, parseDay, rulebookFor, withFileOptions } from './files.ts';
import { existingDatabaseOf, type FolderOptions, withFolderOptions } from './folder.ts';
import { print, printable, warn } from './output.ts';
import { printRows, renderTable } from './table.ts';

interface ReportOptions extends FileOptions, FolderOptions, Filter {
  readonly journal?: boolean;
  readonly merge?: boolean;
  readonly by?: PeriodKind;
  readonly consolidated?: string;
  readonly output?: string;
}

type Draw = (db: Db) => Report;

export function register(program: Command): void {
  const command = withFileOptions(program.command('report'))
    .description("the Program's statistics, from files or from a data folder's journal")
    .argument('[file...]', 'each file of orders is played separately, with any quotes that belong to it')
    .option('--merge', 'play all the files together, on one book')
    .option('--from <day>', 'the first day, as YYYY-MM-DD', parseDay)
    .option('--to <day>', 'the last day', parseDay)
    .option('--symbol <symbol>', 'only this symbol')
    .option('--member <mpid>', "only this RMO's Retail Orders")
    .addOption(new Option('--venue <venue>', 'only this venue').choices(VENUES))
    .addOption(new Option('--by <period>', 'the rows of tables and charts').choices(PERIODS))
    .option('--consolidated <file>', 'daily market-wide figures, for Chart 3 and Table 6')
    .option('--output <file>', 'write the whole report to a .pdf, .xlsx or .csv file')
    .option('--journal', 'report on a data folder, not on files');
  withFolderOptions(command).action(run);
}

async function run(paths: string[], options: ReportOptions): Promise<void> {
  const { from, to, symbol, member, venue, by, output } = options;
  const filter = { from, to, symbol, member, venue };
  if (from && to && from > to) throw new Refusal(`--from ${from} is after --to ${to}.`);
  const write = output === undefined ? undefined : writerFor(output);
  const source = sourceOf(paths, options);
  const consolidated = await consolidatedFor(source, options);
  const draw: Draw = (db) => reportOf(db, filter, consolidated);
  const report = await ('paths' in source ? fromFiles(source, options, draw) : fromJournal(source, filter, draw));
  if (report.retailOrders === 0) warn('warning: no Retail Order was accepted in what this report covers.');

  const cautions = options.demo ? [DEMO_CAUTION] : [];
  const laidOut = (): ReportDocument => documentOf(report, { source: sourceTitle(source), filter, by, cautions });
  await write?.(laidOut());
  if (options.format === 'csv') await printPeriods(report, by);
  else if (options.format !== 'table')
    await print(`${JSON.stringify(report, null, options.format === 'json' ? 2 : 0)}\n`);
  else if (!write) await print(forPeople(laidOut()));
}

function fromFiles({ paths, hints }: FilesSpec, options: ReportOptions, draw: Draw): Promise<Report> {
  return ProjectionStore.use('', storeForOneReport(options.symbol), async (store) => {
    for (const group of options.merge ? [paths] : await groupFiles(paths, hints)) {
      await store.add(filesSource(await openInput(group, hints), await rulebookFor(group, options), hints.date));
    }
    return draw(store.db);
  });
}

function fromJournal(source: JournalSpec, filter: Filter, draw: Draw): Promise<Report> {
  return withCopyOfStore(join(dirname(source.database), IN_FOLDER.reportsStore), (copy) =>
    ProjectionStore.use(copy, storeForOneReport(filter.symbol), async (store) => {
      await updateStore(store, source, filter);
      return draw(store.db);
    }),
  );
}

function sourceOf(paths: readonly string[], options: ReportOptions): SourceSpec {
  const ofFolder = options.journal || options.demo || options.dataDir !== undefined;
  if (Boolean(ofFolder) === paths.length > 0) {
    throw new Refusal("Name the files to report on, or else give --journal for a data folder's own days.");
  }
  if (ofFolder) return { database: existingDatabaseOf(options) };
  return { paths, rulebook: options.rulebook, hints: hintsOf(options) };
}

// Here --symbol chooses among symbols. As a hint, it would rename a LOBSTER file's.
function hintsOf({ date, encoding, dateOrder, decimal }: Hints): Hints {
  return { date, encoding, dateOrder, decimal };
}

async function consolidatedFor(source: SourceSpec, options: ReportOptions): Promise<ConsolidatedDay[]> {
  if (options.consolidated === undefined) return 'database' in source ? consolidatedIn(source.database) : [];
  return readConsolidated(options.consolidated, { ...hintsOf(options), onWarning: (text) => warn(`warning: ${text}`) });
}

function writerFor(path: string): (document: ReportDocument) => Promise<void> {
  const format = EXPORT_FORMATS.find((each) => `.${each}` === extname(path).toLowerCase());
  if (!format) throw new Refusal(`--output ${path} must end in .pdf, .xlsx or .csv.`);
  return async (document) => {
    const { exportReport } = await import('../../features/reports/present/export.ts');
    await writeFile(path, await exportReport(document, format, systemClock()), { flag: 'wx' }).catch((error) => {
      const cause =
        error.code === 'EEXIST' ? 'it already exists. Remove it, or choose another name.' : messageOf(error);
      throw new Refusal(`${path} was not written: ${cause}`);
    });
    warn(`Wrote ${path}.`);
  };
}

function printPeriods(report: Report, by: PeriodKind | undefined): Promise<void> {
  const rows = by ? report[`${by}s`] : [{ ...report, period: 'all' }];
  const figures = Object.entries(report).filter(([, value]) => value === null || typeof value !== 'object');
  const keys = ['period', ...figures.map(([key]) => key)].filter((key) => rows.every((row) => key in row));
  return printRows(
    'csv',
    keys.map((key) => ({ key })),
    rows,
  );
}

function forPeople(document: ReportDocument): string {
  const facts = renderTable([{ key: '0' }, { key: '1' }], [...document.scope, ...document.totals], false);
  const { summary } = document.tables;
  const others = tablesOf(document).filter((table) => table !== summary.month && table !== summary.day);
  const tables = [summary[document.by], ...others].filter(({ rows }) => rows.length > 0);
  return [...document.cautions.map((text) => `${text}\n`), facts, ...tables.map(tableForPeople)].join('\n');
}

function tableForPeople(table: FigureTable): string {
  const { title, needs, stub, columns } = table;
  const figures = renderTable(
    [
      { key: '0', title: stub },
      ...columns.map(({ title }, at) => ({ key: `${at + 1}`, title, align: 'right' as const })),
    ],
    shownRows(table),
  );
  return `${title}\n${figures}${needs ? `${printable(needs)}\n` : ''}`;
}
