import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { RulebookName } from '../../../engine/rulebooks.ts';
import type { Hints } from '../../formats/common/options.ts';
import { readDatabase } from '../../store/database.ts';
import { Journal } from '../../store/journal.ts';
import type { Gap } from '../core/step.ts';
import { filesSource } from '../files-source.ts';
import type { Filter } from '../filter/vocabulary.ts';
import type { ProjectionStore } from './projection-store.ts';

export interface JournalSpec {
  readonly database: string;
  /** Only these days, and not all that the filter covers. */
  readonly dayIds?: readonly number[];
  /** No further day is begun once this many commands have been read. */
  readonly budget?: number;
}

export interface FilesSpec {
  readonly paths: readonly string[];
  readonly rulebook: RulebookName;
  readonly hints: Hints;
}

/** Names a source in plain data, for a worker to open. */
export type SourceSpec = JournalSpec | FilesSpec;

export interface StoreUpdate {
  /** How many commands of the journal had not been read before. */
  readonly commandsRead: number;
  /** What had to be presumed about the files, and their gaps. */
  readonly warnings: readonly string[];
}

type Store = Pick<ProjectionStore<unknown, unknown, unknown>, 'db' | 'runCount' | 'catchUp' | 'add' | 'addInSlices'>;

const MAX_WARNINGS = 20;

/** The console's results grow with the number of Retail Orders, so those of larger files are saved in slices. */
const MAX_BYTES_AT_ONCE = 2 ** 30;

/** Brings a store up to date with the part of its source that the filter covers. */
export async function updateStore(store: Store, source: SourceSpec, filter: Filter): Promise<StoreUpdate> {
  if ('paths' in source) return { commandsRead: 0, warnings: await readFiles(store, source) };
  const db = readDatabase(source.database);
  try {
    const days = new Journal(db).days().filter(({ id, day, venue }) => {
      const { from = day, to = day, venue: wanted = venue } = filter;
      return source.dayIds ? source.dayIds.includes(id) : from <= day && day <= to && venue === wanted;
    });
    return { commandsRead: await store.catchUp(db, days, source.budget), warnings: [] };
  } finally {
    db.close();
  }
}

export function sourceTitle(source: SourceSpec): string {
  return 'paths' in source ? source.paths.map((path) => basename(path)).join(', ') : "The exchange's journal";
}

async function readFiles(store: Store, { paths, rulebook, hints }: FilesSpec): Promise<string[]> {
  const { db } = store;
  db.exec('CREATE TABLE IF NOT EXISTS warnings (text TEXT NOT NULL UNIQUE) STRICT');
  if (store.runCount === 0) {
    const { openFiles } = await import('../../formats/open.ts');
    const insert = db.prepare(`INSERT OR IGNORE INTO warnings SELECT ? WHERE (SELECT count(*) FROM warnings) < ?`);
    const onWarning = (text: string): void => void insert.run(text, MAX_WARNINGS);
    const onGap = ({ file, line, text }: Gap): void => onWarning(`${file}, line ${line}: ${text}`);
    const source = filesSource(await openFiles(paths, { ...hints, rulebook, onWarning }), rulebook, hints.date);
    const bytes = paths.reduce((sum, path) => sum + statSync(path).size, 0);
    await (bytes > MAX_BYTES_AT_ONCE ? store.addInSlices(source, onGap) : store.add(source, onGap));
  }
  const warnings = db.prepare<[], string>('SELECT text FROM warnings ORDER BY rowid').pluck().all();
  return warnings.map((text) => paths.reduce((short, path) => short.replaceAll(path, () => basename(path)), text));
}
