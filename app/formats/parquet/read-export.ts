import { join } from 'node:path';
import { PartReader, type PartRow } from '../../runtime/parquet/part.ts';
import type { TableFolder } from '../../runtime/parquet/table-reader.ts';
import type { ReadOptions } from '../common/options.ts';
import type { FileRecord } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import { InputFile } from '../input/file.ts';
import { recordedOf } from '../session/recorded-of.ts';
import { MANIFEST } from './is-export.ts';
import { JoinedDays } from './joined-days.ts';
import { checkFiles, exportRefusal, type OpenedRun, readExport } from './manifest.ts';
import { parseOtherRecords } from './other-records.ts';

const BATCH = 2_000;

export function exportFolder(folder: string): TableFolder {
  return { pathOf: (name) => join(folder, name), refusal: exportRefusal };
}

/** An export stands for the files that it was made from, a run for each. A journal's days follow one another. */
export async function openExport(path: string, options: ReadOptions): Promise<DetectedFile[]> {
  const { folder, runs } = readExport(path);
  for (const run of runs) checkFiles(folder, run);
  const sources: DetectedFile[] = [];
  for (const group of runs[0]?.isJournal ? [runs] : runs.map((run) => [run])) {
    const [first] = group as [OpenedRun];
    const file = await InputFile.open(group.length > 1 ? join(folder, MANIFEST) : first.path, options);
    const { readAs: format, unquoted } = first;
    for (const doubt of first.doubts ?? []) file.doubts.set(doubt, doubt);
    if (unquoted) options.onWarning?.(unquoted);
    sources.push({ file, format, hasItsGaps: true, unquoted, read: () => readRuns(file, exportFolder(folder), group) });
  }
  return sources;
}

async function* readRuns(file: InputFile, folder: TableFolder, runs: readonly OpenedRun[]): Batches {
  const total = runs.reduce((sum, { parts }) => sum + (parts.at(-1)?.lastSeq ?? 0), 0);
  const days = runs.length > 1 ? new JoinedDays() : undefined;
  let read = 0;
  for (const run of runs) {
    file.counts = { ...run.counts };
    let batch: FileRecord[] = [...(days?.nextDay() ?? []), ...parseOtherRecords(run.records)];
    for (const part of run.parts) {
      const reader = new PartReader(folder, part);
      for (let seq = part.firstSeq; seq <= part.lastSeq; seq++) {
        for (const record of recordsAt(reader.at(seq), run)) batch.push(days ? days.follow(record) : record);
        if (++read % BATCH !== 0) continue;
        yield batch;
        batch = [];
        file.bytesRead = Math.floor((file.size * read) / total);
        file.onRead?.();
      }
    }
    yield batch;
  }
}

function recordsAt([group, row]: PartRow, { isJournal, path }: OpenedRun): FileRecord[] {
  const [seq, time] = [group.seq(row), group.time(row)];
  const file = isJournal ? path : (group.text('source', row) as string);
  const line = group.rows.column<number>('line')[row] ?? seq;
  const own: FileRecord = group.rows.column<boolean>('isMarketData')[row]
    ? { kind: 'market', file, line, time, change: group.command(row) }
    : { kind: 'command', file, line, time, command: group.command(row) };
  const notes = group.text('notes', row);
  const records: FileRecord[] = [notes === undefined ? own : { ...own, ...JSON.parse(notes) }];
  for (const event of isJournal ? group.events(row) : []) {
    const recorded = recordedOf(event);
    if (recorded) records.push({ kind: 'recorded', file, line, time, recorded, seq });
  }
  const others = group.text('records', row);
  return others === undefined ? records : records.concat(parseOtherRecords(others));
}
