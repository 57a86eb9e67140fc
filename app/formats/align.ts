import { type Day, easternDay } from '../runtime/time/instant.ts';
import { UNKNOWN_DAY } from './common/options.ts';
import type { FileRecord } from './common/records.ts';
import type { DetectedFile } from './input/detected-file.ts';

/** Lets files that are opened together fill in each other's date and symbol, and says where they cannot meet. */
export async function align(sources: readonly DetectedFile[]): Promise<void> {
  const firsts: (FileRecord | undefined)[] = [];
  for (const source of sources) firsts.push(await firstRecord(source));
  const days = firsts.map((first): Day | undefined => (first?.time === undefined ? undefined : easternDay(first.time)));
  const day = days.find((each) => each !== undefined && each !== UNKNOWN_DAY);
  const [symbol] = firsts.flatMap((first) =>
    first?.kind === 'command' && 'symbol' in first.command ? first.command.symbol : [],
  );
  for (const [index, { file, companion, format }] of sources.entries()) {
    for (const each of companion ? [file, companion] : [file]) each.presumed = { day, symbol };
    if (!firsts[index] || format === 'events' || !days.some(Boolean)) continue;
    const own = days[index];
    if (own === undefined && format === 'lobster') {
      throw file.refusal(undefined, 'it has no times, so it cannot be merged. Open its message file with it.');
    }
    if (own === undefined) file.warn(undefined, 'it begins with no time, so those records come before all others.');
    else if (day && own === UNKNOWN_DAY) file.warn(undefined, `it has no date, and is presumed to be of ${day}.`);
    else if (day && own !== day) file.warn(undefined, `it begins on ${own}, and another of the files on ${day}.`);
  }
}

/** The first record that tells of the file's day: a member may have been approved long before. */
async function firstRecord(source: DetectedFile): Promise<FileRecord | undefined> {
  for await (const batch of source.peek?.() ?? source.read()) {
    const telling = batch.filter((record) => record.kind !== 'command' || record.command.type !== 'rmo');
    if (telling.length > 0) return telling.find(({ time }) => time !== undefined) ?? telling[0];
  }
  return undefined;
}
