import { symbolOf } from '../protocol/orders/commands.ts';
import { type Day, easternDay, type Nanos } from '../runtime/time/instant.ts';
import type { LogBatches, LogEntry } from './common/log-entry.ts';
import { UNKNOWN_DAY } from './common/options.ts';
import { type DetectedFile, filesOf, type OrderLog } from './input/detected-file.ts';

/** How a file begins. */
interface Start {
  readonly time: Nanos | undefined;
  readonly symbol: string | undefined;
}

/** Lets files that are opened together fill in each other's date and symbol, and says where they cannot meet. */
export async function align(sources: readonly (DetectedFile | OrderLog)[]): Promise<void> {
  const starts: (Start | undefined)[] = [];
  for (const source of sources) starts.push(await startOf(source));
  const days = starts.map((start): Day | undefined => (start?.time === undefined ? undefined : easternDay(start.time)));
  const dated = days.filter((each) => each !== undefined && each !== UNKNOWN_DAY);
  const [day] = dated.toSorted();
  const [symbol] = starts.flatMap((start) => start?.symbol ?? []);
  const logDays = new Set(days.filter((_, index) => 'entries' in (sources[index] as object)));
  for (const [index, source] of sources.entries()) {
    const { file, format } = source;
    for (const each of filesOf(source)) each.presumed = { day, symbol };
    if (!starts[index] || format === 'events' || !days.some(Boolean)) continue;
    const own = days[index];
    // Order logs are kept a day to a file, and so are their quotes.
    if (own !== undefined && own !== UNKNOWN_DAY && logDays.has(own) && logDays.has(day)) continue;
    if (own === undefined && format === 'lobster') {
      throw file.refusal(undefined, 'it has no times, so it cannot be merged. Open its message file with it.');
    }
    if (own === undefined) file.warn(undefined, 'it begins with no time, so those records come before all others.');
    else if (day && own === UNKNOWN_DAY) file.warn(undefined, `it has no date, and is presumed to be of ${day}.`);
    else if (day && own !== day) file.warn(undefined, `it begins on ${own}, and another of the files on ${day}.`);
  }
}

/** By the first record that tells of the file's day: a member may have been approved long before. */
async function startOf(source: DetectedFile | OrderLog): Promise<Start | undefined> {
  const batches: LogBatches = 'entries' in source ? source.entries() : (source.peek?.() ?? source.read());
  for await (const batch of batches) {
    const telling = batch.filter((entry) => entry.kind !== 'command' || entry.command.type !== 'rmo');
    if (telling.length === 0) continue;
    const [symbol] = telling.flatMap((entry) => symbolIn(entry) ?? []);
    return { time: telling.find(({ time }) => time !== undefined)?.time, symbol };
  }
  return undefined;
}

function symbolIn(entry: LogEntry): string | undefined {
  if (entry.kind === 'message') return entry.message && symbolOf(entry.message.terms);
  return entry.kind === 'command' && 'symbol' in entry.command ? entry.command.symbol : undefined;
}
