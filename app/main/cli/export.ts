import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { RunWriter, writeManifest } from '../../formats/parquet/export-writer.ts';
import { filesOfRun, type Run } from '../../formats/parquet/manifest.ts';
import { exportDay, exportFiles } from '../../replay/export.ts';
import { groupFiles } from '../../replay/projection-store/file-groups.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import { counted } from '../../runtime/wording.ts';
import { readDatabase } from '../../store/database.ts';
import { Journal } from '../../store/journal.ts';
import { type FileOptions, openInput, parseDay, rulebookFor, withFileOptions } from './files.ts';
import { existingDatabaseOf, type FolderOptions, withFolderOptions } from './folder.ts';
import { print } from './output.ts';
import { printRows } from './table.ts';

interface ExportOptions extends FileOptions, FolderOptions {
  readonly output: string;
  readonly journal?: boolean;
  readonly merge?: boolean;
  readonly from?: string;
  readonly to?: string;
}

export function register(program: Command): void {
  const command = withFileOptions(program.command('export'))
    .description('write commands, events and trades as Parquet, from files or from a data folder')
    .argument('[file...]', 'each file of orders is played separately, with any quotes that belong to it')
    .requiredOption('--output <folder>', 'a new or empty folder')
    .option('--merge', 'play all the files together, on one book')
    .option('--symbol <symbol>', 'the symbol of a LOBSTER file whose name does not give it')
    .option('--journal', "export a data folder's days, not files")
    .option('--from <day>', "the journal's first day, as YYYY-MM-DD", parseDay)
    .option('--to <day>', "the journal's last day", parseDay);
  withFolderOptions(command).action(run);
}

async function run(paths: string[], options: ExportOptions): Promise<void> {
  const ofFolder = Boolean(options.journal || options.demo || options.dataDir !== undefined);
  if (ofFolder === paths.length > 0) {
    throw new Refusal("Name the files to export, or else give --journal for a data folder's own days.");
  }
  if (!ofFolder && (options.from || options.to)) throw new Refusal('--from and --to go with --journal.');
  const runs = await intoNewFolder(options.output, async (folder) => {
    const written = ofFolder ? fromJournal(folder, options) : await fromFiles(folder, paths, options);
    if (written.every(({ parts }) => parts.length === 0)) throw new Refusal('There is no command to export.');
    writeManifest(folder, written);
    return written;
  });
  const totals = {
    folder: options.output,
    runs: runs.length,
    commands: runs.reduce((sum, { parts }) => sum + (parts.at(-1)?.lastSeq ?? 0), 0),
    bytes: runs.flatMap(filesOfRun).reduce((sum, { size }) => sum + size, 0),
  };
  if (options.format === 'table') {
    const { folder, commands, bytes } = totals;
    await print(
      `Wrote ${counted(commands, 'command')} to ${folder}: ${counted(runs.length, 'run')}, ${counted(bytes, 'byte')}.\n`,
    );
  } else if (options.format === 'csv')
    await printRows(
      'csv',
      Object.keys(totals).map((key) => ({ key })),
      [totals],
    );
  else await print(`${JSON.stringify(totals)}\n`);
}

async function fromFiles(folder: string, paths: readonly string[], options: ExportOptions): Promise<Run[]> {
  const runs: Run[] = [];
  for (const group of options.merge ? [paths] : await groupFiles(paths, options)) {
    const writer = new RunWriter(folder, runs.length + 1);
    runs.push(
      await exportFiles(writer, await openInput(group, options), await rulebookFor(group, options), options.date),
    );
  }
  return runs;
}

function fromJournal(folder: string, options: ExportOptions): Run[] {
  const db = readDatabase(existingDatabaseOf(options));
  try {
    const journal = new Journal(db);
    const days = journal.days().filter(({ day }) => (options.from ?? day) <= day && day <= (options.to ?? day));
    return days.map((day, at) => exportDay(new RunWriter(folder, at + 1), journal, day));
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('SQLITE') ? explainStoreError(error, db.name) : error;
  } finally {
    db.close();
  }
}

/** The folder appears whole or not at all, since other tools would total whatever part of it they found. */
async function intoNewFolder<Result>(output: string, write: (folder: string) => Promise<Result>): Promise<Result> {
  const target = resolve(output);
  let staging: string | undefined;
  try {
    if (existsSync(target) && !(statSync(target).isDirectory() && readdirSync(target).length === 0)) {
      throw new Refusal(`${output} already exists. Name a new or empty folder.`);
    }
    mkdirSync(dirname(target), { recursive: true });
    staging = mkdtempSync(`${target}.partial-`);
    const folder = join(staging, basename(target));
    const result = await write(folder);
    if (existsSync(target)) rmdirSync(target);
    renameSync(folder, target);
    return result;
  } catch (error) {
    throw explainStoreError(error, output);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}
