import type { Nanos } from '../../runtime/time/instant.ts';
import { type FileRecord, type MarketRecord, NO_CHANGE } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';

/**
 * A vendor sells one trade in several schemas. One that another file has already given, from the same venue in the same
 * nanosecond, counts once.
 */
export async function* withoutRepeatedTrades(batches: Batches, sources: readonly DetectedFile[]): Batches {
  const files = new Map(sources.map(({ file }) => [file.name, file]));
  let instant: Nanos | undefined;
  /** For each trade of this instant, how many like it each file has given. */
  const seen = new Map<string, Map<string, number>>();
  const once = (record: MarketRecord): FileRecord => {
    const { change, file, time } = record;
    if (change.type !== 'trade' && change.type !== 'levels') return record;
    const print = change.type === 'trade' ? change : change.print;
    if (!print || !change.venue) return record;
    if (time !== instant) seen.clear();
    instant = time;
    const key = [change.symbol, change.venue, print.price, print.qty].join();
    const counts = seen.get(key) ?? new Map<string, number>();
    const [most, own] = [Math.max(0, ...counts.values()), (counts.get(file) ?? 0) + 1];
    seen.set(key, counts.set(file, own));
    if (own > most) return record;
    files.get(file)?.count('repeats');
    return { ...record, change: change.type === 'trade' ? NO_CHANGE : { ...change, print: undefined } };
  };
  for await (const batch of batches) yield batch.map((record) => (record.kind === 'market' ? once(record) : record));
}
