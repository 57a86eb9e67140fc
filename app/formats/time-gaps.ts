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

  mark(batch: readonly FileRecord[]): readonly FileRecord[] {
    const gaps = new Map<FileRecord, FileRecord>();
    for (const record of batch) {
      const { time } = record;
      if (time === undefined || time === this.#last) continue;
      const text = this.#check(time);
      if (text) gaps.set(record, { kind: 'gap', file: record.file, line: record.line, time, gap: 'time', text });
    }
    return gaps.size === 0 ? batch : batch.flatMap((record) => [gaps.get(record) ?? [], record].flat());
  }

  #check(time: Nanos): string | undefined {
    const last = this.#last ?? time;
    const interval = time - last;
    this.#first ??= time;
    this.#last = time;
    this.#changes++;
    if (interval < -CLOCK_SLACK) return `Time runs backwards, from ${formatTime(last)} to ${formatTime(time)}.`;
    if (interval < MINUTE) return undefined;
    const silence = withinRegularHours(last, time);
    const mean = this.#changes < 3 ? silence : (last - this.#first) / BigInt(this.#changes - 2);
    if (silence < LONG_SILENCE || silence < mean * TIMES_THE_MEAN || silence < this.#longest * TIMES_THE_LONGEST) {
      if (silence > this.#longest) this.#longest = silence;
      return undefined;
    }
    return `There is no record for ${interval / MINUTE} minutes, from ${formatTime(last)} to ${formatTime(time)}.`;
  }
}

function withinRegularHours(from: Nanos, to: Nanos): Nanos {
  const day = easternDay(from);
  if (day !== easternDay(to)) return 0n;
  const [open, close] = [easternTime(day, REGULAR_HOURS.open), easternTime(day, REGULAR_HOURS.close)];
  return (to < close ? to : close) - (from > open ? from : open);
}
