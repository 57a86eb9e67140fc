import { basename } from 'node:path';
import { RULEBOOKS, type RulebookName } from '../../../engine/rulebooks.ts';
import type { Hints } from '../../formats/options.ts';
import { readDatabase } from '../../store/database.ts';
import { Journal } from '../../store/journal.ts';
import type { Filter } from '../filter/vocabulary.ts';
import type { Digest } from './projection-store.ts';
import { fileSteps } from './steps.ts';

export interface JournalSource {
  readonly database: string;
  /** Only these days, and not all that the filter covers. */
  readonly dayIds?: readonly number[];
  /** No further day is begun once this many commands have been read. */
  readonly budget?: number;
}

export interface FileSource {
  readonly paths: readonly string[];
  readonly rulebook: RulebookName;
  readonly hints: Hints;
}

export type Source = JournalSource | FileSource;

export interface Reading {
  /** How many commands of the journal had not been read before. */
  readonly commandsRead: number;
  /** What had to be presumed about the files, and their gaps. */
  readonly warnings: readonly string[];
}

const MAX_WARNINGS = 20;

/** Brings a digest up to date with the part of its source that the filter covers. */
export async function readSource<State>(digest: Digest<State>, source: Source, filter: Filter): Promise<Reading> {
  if ('paths' in source) return { commandsRead: 0, warnings: await readFiles(digest, source) };
  const db = readDatabase(source.database);
  try {
    const journal = new Journal(db);
    const days = journal.days().filter(({ id, day, venue }) => {
      const { from = day, to = day, venue: wanted = venue } = filter;
      return source.dayIds ? source.dayIds.includes(id) : from <= day && day <= to && venue === wanted;
    });
    return { commandsRead: digest.catchUp(journal, days, source.budget), warnings: [] };
  } finally {
    db.close();
  }
}

export function sourceTitle(source: Source): string {
  return 'paths' in source ? source.paths.map((path) => basename(path)).join(', ') : "The exchange's journal";
}

async function readFiles<State>(digest: Digest<State>, { paths, rulebook, hints }: FileSource): Promise<string[]> {
  const { db } = digest;
  db.exec('CREATE TABLE IF NOT EXISTS warnings (text TEXT NOT NULL UNIQUE) STRICT');
  if (digest.sessionCount() === 0) {
    const { openFiles } = await import('../../formats/open.ts');
    const insert = db.prepare(`INSERT OR IGNORE INTO warnings SELECT ? WHERE (SELECT count(*) FROM warnings) < ?`);
    const onWarning = (text: string): void => void insert.run(text, MAX_WARNINGS);
    const input = await openFiles(paths, { ...hints, onWarning });
    async function* batches(): ReturnType<typeof input.batches> {
      for await (const batch of input.batches()) {
        for (const gap of batch) if (gap.kind === 'gap') onWarning(`${gap.file}, line ${gap.line}: ${gap.text}`);
        yield batch;
      }
    }
    await digest.add(RULEBOOKS[rulebook], fileSteps({ ...input, batches }, RULEBOOKS[rulebook], hints.date));
  }
  const warnings = db.prepare<[], string>('SELECT text FROM warnings ORDER BY rowid').pluck().all();
  return warnings.map((text) => paths.reduce((short, path) => short.replaceAll(path, () => basename(path)), text));
}
