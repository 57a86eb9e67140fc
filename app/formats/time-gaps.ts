import { easternDay, easternTime, formatTime, NANOS_PER_SECOND, type Nanos } from '../runtime/time/instant.ts';
import type { FileRecord } from './common/records.ts';
import type { Batches } from './input/detected-file.ts';

/** Feeds and logs join several clocks, so a small step back is no fault. */
export const CLOCK_SLACK: Nanos = NANOS_PER_SECOND;

const MINUTE = 60n * NANOS_PER_SECOND;
const LONG_SILENCE = 5n * MINUTE;
// A thin stock is often quiet, so a silence must also stand out from the file's earlier ones.
const TIMES_THE_MEAN = 20n;
const TIMES_THE_LONGEST = 3n;
const REGULAR_HOURS = { open: 570n * MINUTE, close: 960n * MINUTE };

interface Interval {
  readonly from: Nanos;
  readonly to: Nanos;
}

/** Adds a gap record wherever one file's time runs backwards, or falls silent during regular hours. */
export async function* withTimeGaps(batches: Batches): Batches {
  const gaps = new TimeGaps();
  for await (const batch of batches) yield gaps.mark(batch);
}

export class TimeGaps {
  #first: Nanos | undefined;
  #last: Nanos | undefined;
  #changes = 0;
  /** Of the silences that were not gaps. */
  #longest = 0n;

  async mark(batch: readonly FileRecord[]): Promise<readonly FileRecord[]> {
    const gaps = new Map<FileRecord, FileRecord>();
    for (const [record, interval] of this.#suspects(batch)) {
      const { from, to } = interval;
      if (to > from && !(await wasMarketOpen(interval))) continue;
      const what = to < from ? 'Time runs backwards' : `There is no record for ${(to - from) / MINUTE} minutes`;
      const text = `${what}, from ${formatTime(from)} to ${formatTime(to)}.`;
      gaps.set(record, { kind: 'gap', file: record.file, line: record.line, time: to, gap: 'time', text });
    }
    return gaps.size === 0 ? batch : batch.flatMap((record) => [gaps.get(record) ?? [], record].flat());
  }

  #suspects(batch: readonly FileRecord[]): [FileRecord, Interval][] {
    const suspects: [FileRecord, Interval][] = [];
    for (const record of batch) {
      const { time } = record;
      const interval = time === undefined || time === this.#last ? undefined : this.#check(time);
      if (interval) suspects.push([record, interval]);
    }
    return suspects;
  }

  #check(time: Nanos): Interval | undefined {
    const last = this.#last ?? time;
    const interval = time - last;
    this.#first ??= time;
    this.#last = time;
    this.#changes++;
    if (interval < -CLOCK_SLACK) return { from: last, to: time };
    if (interval < MINUTE) return undefined;
    const silence = withinRegularHours(last, time);
    const mean = this.#changes < 3 ? silence : (last - this.#first) / BigInt(this.#changes - 2);
    if (silence < LONG_SILENCE || silence < mean * TIMES_THE_MEAN || silence < this.#longest * TIMES_THE_LONGEST) {
      if (silence > this.#longest) this.#longest = silence;
      return undefined;
    }
    return { from: last, to: time };
  }
}

/** False if there is no gap between two records at these times, whatever came before them. */
export function mayBeGap(from: Nanos, to: Nanos): boolean {
  return to < from || (to - from >= LONG_SILENCE && withinRegularHours(from, to) >= LONG_SILENCE);
}

function withinRegularHours(from: Nanos, to: Nanos, closesAt = REGULAR_HOURS.close): Nanos {
  const day = easternDay(from);
  if (day !== easternDay(to)) return 0n;
  const [open, close] = [easternTime(day, REGULAR_HOURS.open), easternTime(day, closesAt)];
  return (to < close ? to : close) - (from > open ? from : open);
}

/** The calendar is slow to load, so it is asked only about a silence that would be a gap on a full day. */
async function wasMarketOpen({ from, to }: Interval): Promise<boolean> {
  const { regularCloseOn } = await import('./regular-close.ts');
  const closesAt = regularCloseOn(easternDay(from));
  return closesAt !== undefined && withinRegularHours(from, to, closesAt) >= LONG_SILENCE;
}
