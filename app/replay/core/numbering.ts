import { UNKNOWN_DAY } from '../../formats/common/options.ts';
import type { CommandRecord, FileRecord, MarketRecord, RecordedRecord } from '../../formats/common/records.ts';
import { type Day, easternDay, easternTime, NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';
import { type Gap, NONE, type Step, type StepBatch } from './step.ts';

const MIDNIGHT_AFTER = 86_400n * NANOS_PER_SECOND;

/** `easternDay` for a stream of times. */
export function dayFinder(): (time: Nanos) => Day {
  let [from, to, day] = [0n, 0n, UNKNOWN_DAY];
  return (time) => {
    if (time < from || time >= to) {
      day = easternDay(time);
      [from, to] = [easternTime(day), easternTime(day, MIDNIGHT_AFTER)];
    }
    return day;
  };
}

/** Hears of steps and of what the venue recorded, in the order of the files. */
export interface RecordListener {
  step(step: Step): void;
  recorded(record: RecordedRecord): void;
}

/** Turns the records of files, from their start, into numbered steps. */
export class Numbering {
  readonly #undated: Day;
  readonly #dayOf = dayFinder();
  #seq = 0;
  #gaps = 0;
  #day: Day | undefined;
  #clock: Nanos | undefined;
  #from: Nanos | undefined;
  #to: Nanos | undefined;
  #recordedVolume: number | undefined;

  /** Records that have no time fall on `undated`. */
  constructor(undated: Day) {
    this.#undated = undated;
  }

  take(records: readonly FileRecord[], listener?: RecordListener): StepBatch {
    const steps: Step[] = [];
    const gaps: Gap[] = [];
    for (const record of records) {
      if (record.kind === 'gap') gaps.push({ ...record, seq: this.#seq });
      else if (record.kind === 'recorded') {
        const { recorded } = record;
        if (recorded.type === 'trade' && !recorded.logged?.isDisputed)
          this.#recordedVolume = (this.#recordedVolume ?? 0) + recorded.qty;
        else if (recorded.type === 'amended') this.#recordedVolume = (this.#recordedVolume ?? 0) + recorded.change;
        else if (recorded.type === 'broken' && this.#recordedVolume !== undefined) this.#recordedVolume -= recorded.qty;
        listener?.recorded(record);
      } else {
        const step = this.#stepOf(record);
        steps.push(step);
        listener?.step(step);
      }
    }
    this.#gaps += gaps.length;
    this.#from ??= records.find(({ time }) => time !== undefined)?.time;
    this.#to = records.at(-1)?.time ?? this.#to;
    const [from, to, recordedVolume] = [this.#from, this.#to, this.#recordedVolume];
    return { steps, gaps, extent: { steps: this.#seq, gaps: this.#gaps, from, to, recordedVolume } };
  }

  #stepOf(record: CommandRecord | MarketRecord): Step {
    const { file, line, time } = record;
    const day = time === undefined ? this.#undated : this.#dayOf(time);
    if (day !== this.#day || this.#clock === undefined || (time !== undefined && time > this.#clock))
      this.#clock = time;
    this.#day = day;
    const isCommand = record.kind === 'command';
    return {
      seq: ++this.#seq,
      file,
      line,
      time,
      day,
      clock: this.#clock,
      input: isCommand ? record.command : record.change,
      command: isCommand ? record.command : undefined,
      events: NONE,
      recorded: NONE,
      presumed: isCommand ? record.presumed : undefined,
      doubt: isCommand ? record.doubt : undefined,
    };
  }
}
