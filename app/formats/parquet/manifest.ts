import { hash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { RulebookName } from '../../../engine/rulebooks.ts';
import { refuseHeldFile } from '../../runtime/held-files.ts';
import type { Part } from '../../runtime/parquet/part.ts';
import type { TableFile } from '../../runtime/parquet/table.ts';
import { Refusal } from '../../runtime/refusal.ts';

import type { Counts, Format } from '../common/options.ts';
import { EXPORT_FORMAT, MANIFEST } from './is-export.ts';

export const EXPORT_VERSION = 1;
export const TABLES = ['commands', 'events', 'trades'] as const;

/** One run of the engine from an empty book: a file with its companions, or a day of the journal. */
export interface Run {
  readonly run: number;
  readonly rulebook: RulebookName;
  readonly readAs: Extract<Format, `export${string}`>;
  /** Its events are then the venue's record. Otherwise they are what the engine gave when the files were exported. */
  readonly isJournal: boolean;
  readonly counts: Counts;
  readonly unquoted?: string;
  readonly doubts?: readonly string[];
  /** What comes before its first command, like a command's `records`. */
  readonly records?: string;
  readonly parts: readonly Part[];
  readonly trades: readonly TableFile[];
}

interface Listed {
  readonly name: string;
  readonly sha256: string;
}

export interface OpenedRun extends Run {
  /** Its own file, which can be named in place of the folder. */
  readonly path: string;
}

export interface Export {
  readonly folder: string;
  readonly runs: readonly OpenedRun[];
}

/** Every such file begins the same way, which is how it is recognised. */
export function manifestText(content: Run | { readonly runs: readonly Listed[] }): string {
  return `${JSON.stringify({ format: EXPORT_FORMAT, version: EXPORT_VERSION, ...content })}\n`;
}

export function filesOfRun({ parts, trades }: Run): TableFile[] {
  return [...parts.flatMap(({ commands, events }) => [commands, events]), ...trades];
}

export function exportRefusal(path: string, fault: string): Refusal {
  return new Refusal(`${path} ${fault}. The export is not as it was written: copy it again, or export again.`);
}

/** `path` is an export's folder, its manifest, or the file of one of its runs. */
export function readExport(path: string): Export {
  const isFolder = statSync(path).isDirectory();
  const isWhole = isFolder || basename(path) === MANIFEST;
  const folder = isFolder ? path : isWhole ? dirname(path) : join(dirname(path), '..');
  const listed = listedRuns(join(folder, MANIFEST));
  const wanted = listed.filter(({ name }) => isWhole || resolve(folder, name) === resolve(path));
  if (wanted.length === 0) throw exportRefusal(path, isWhole ? 'lists no run' : `is not listed in ${MANIFEST}`);
  const runs = wanted.map((run) => readRun(folder, run));
  if (isWhole) refuseStrangers(folder, runs);
  return { folder, runs };
}

function listedRuns(path: string): readonly Listed[] {
  const { format, version, runs } = parsed(path, bytesOf(path));
  if (format !== EXPORT_FORMAT) throw exportRefusal(path, 'is not the manifest of an export');
  if (typeof version === 'number' && version > EXPORT_VERSION) {
    throw new Refusal(`${path} was written by a newer RPI Console (export format ${version}). Upgrade to open it.`);
  }
  const isListed = (run: Partial<Listed> | null): boolean => /^runs\/\d+\.json$/.test(String(run?.name));
  if (!Array.isArray(runs) || !runs.every(isListed)) throw exportRefusal(path, 'is damaged');
  return runs;
}

function readRun(folder: string, listed: Listed): OpenedRun {
  const path = join(folder, listed.name);
  const bytes = bytesOf(path);
  if (hash('sha256', bytes) !== listed.sha256) throw exportRefusal(path, 'is damaged or has been changed');
  const run = parsed(path, bytes) as unknown as Run;
  // An export may come from anywhere, so its names must not lead out of its folder.
  const isOwn = ({ name }: TableFile): boolean => /^[a-z]+\/day=[\d-]+\/[\d-]+\.parquet$/.test(name);
  if (!Array.isArray(run.parts) || !Array.isArray(run.trades) || !filesOfRun(run).every(isOwn)) {
    throw exportRefusal(path, 'is damaged');
  }
  return { ...run, path };
}

/** Refuses unless every file of the run is there and has its hash. */
export function checkFiles(folder: string, run: Run): void {
  for (const file of filesOfRun(run)) {
    const path = join(folder, file.name);
    if (hash('sha256', bytesOf(path)) !== file.sha256) throw exportRefusal(path, 'is damaged or has been changed');
  }
}

/** SQL would count such a file and the console would not. */
function refuseStrangers(folder: string, runs: readonly Run[]): void {
  const own = new Set(runs.flatMap(filesOfRun).map(({ name }) => name));
  for (const table of TABLES.filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory())) {
    for (const { name, parentPath } of readdirSync(join(folder, table), { recursive: true, withFileTypes: true })) {
      const path = join(parentPath, name);
      if (!/^[^._].*\.parquet$/.test(name) || own.has(relative(folder, path).replaceAll(sep, '/'))) continue;
      throw new Refusal(`${path} is no part of this export. Move it out of ${folder}.`);
    }
  }
}

function bytesOf(path: string): Buffer {
  refuseHeldFile(path);
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw exportRefusal(path, code === 'ENOENT' ? 'is missing' : `cannot be read (${code})`);
  }
}

function parsed(path: string, bytes: Buffer): Record<string, unknown> {
  try {
    return { ...JSON.parse(bytes.toString()) };
  } catch {
    throw exportRefusal(path, 'is damaged');
  }
}
