import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { RulebookName } from '../../../../engine/rulebooks.ts';
import { type Counts, FORMAT_NAMES, type Hints } from '../../../formats/common/options.ts';
import { openFiles } from '../../../formats/open.ts';
import { filesSource } from '../../../replay/files-source.ts';
import { journalSource } from '../../../replay/journal-source.ts';
import type { Source } from '../../../replay/source.ts';
import { readDatabase } from '../../../store/database.ts';
import { Journal } from '../../../store/journal.ts';

export interface FilesSpec {
  readonly kind: 'files';
  readonly paths: readonly string[];
  readonly hints: Hints;
  readonly rulebook: RulebookName;
}

export interface JournalSpec {
  readonly kind: 'journal';
  readonly database: string;
  readonly dayId: number;
}

/** What is under investigation, as plain data that a worker can open for itself. */
export type SourceSpec = FilesSpec | JournalSpec;

export interface OpenedFile {
  readonly path: string;
  readonly name: string;
  readonly format: string;
  readonly modifiedMs: number;
}

export interface OpenedSource extends Disposable {
  readonly spec: SourceSpec;
  readonly source: Source;
  /** With any that was found beside the ones named. */
  readonly files: readonly OpenedFile[];
  /** Grows as the files are read. */
  readonly warnings: ReadonlySet<string>;
  /** What the files hold besides records. Empty until they have been read to their end. */
  readonly counts: Readonly<Counts>;
}

/** `onProgress` hears each whole percent, as a share of 1. */
export async function openSource(spec: SourceSpec, onProgress: (share: number) => void): Promise<OpenedSource> {
  let percent = 0;
  const report = (share: number): void => {
    const reached = Math.floor(100 * Math.min(1, share));
    if (reached !== percent) onProgress(reached / 100);
    percent = reached;
  };
  const warnings = new Set<string>();
  const counts: Counts = {};
  if (spec.kind === 'journal') {
    const db = readDatabase(spec.database);
    const source = journalSource(new Journal(db), spec.dayId, report);
    return { spec, source, files: [], warnings, counts, [Symbol.dispose]: () => void db.close() };
  }
  const input = await openFiles(spec.paths, {
    ...spec.hints,
    rulebook: spec.rulebook,
    onProgress: (bytesRead, totalBytes) => report(bytesRead / Math.max(1, totalBytes)),
    onWarning: (text) => warnings.add(text),
    // Any later pass counts from nothing again.
    onEnd: (): void => void Object.assign(counts, input.counts()),
  });
  const files = input.sources.flatMap(({ path, companion, format }) =>
    (companion ? [path, companion] : [path]).map((each) => ({
      path: each,
      name: basename(each),
      format: FORMAT_NAMES[format],
      modifiedMs: statSync(each).mtimeMs,
    })),
  );
  // A zip archive is one file, however many it holds.
  const distinct = [...new Map(files.map((file) => [file.path, file])).values()];
  return { spec, source: filesSource(input, spec.rulebook), files: distinct, warnings, counts, [Symbol.dispose]() {} };
}

/** Shortens paths to file names, since an upload's folder means nothing to the operator. */
export function withoutFolders(text: string, paths: readonly string[]): string {
  return paths.reduce((shorter, path) => shorter.split(path).join(basename(path)), text);
}
