import type { Command } from '../../engine/commands.ts';
import type { MarketChange, Recorded, RecordedRecord } from '../formats/common/records.ts';
import { place } from '../formats/input/file.ts';
import { Refusal } from '../runtime/refusal.ts';
import { NANOS_PER_MS, type Nanos } from '../runtime/time/instant.ts';
import type { RecordListener } from './core/numbering.ts';
import type { Step } from './core/step.ts';

/** A report is joined to its command if it comes within this many later ones. */
const WINDOW = 2_000;

/** Joins each thing that the venue recorded to the command that caused it, and holds steps back until that is done. */
export class RecordedJoin implements RecordListener {
  readonly #isOneFile: boolean;
  readonly #held: Step[] = [];
  /** Recorded before any command, as in a log that starts in the middle of things. */
  #early: RecordedRecord[] = [];
  /** How far event lines' own numbers lie from ours, as they do in an excerpt. */
  #drift = 0;

  constructor(isOneFile: boolean) {
    this.#isOneFile = isOneFile;
  }

  step(step: Step): void {
    step.recorded = this.#early;
    this.#early = [];
    this.#held.push(step);
  }

  recorded(record: RecordedRecord): void {
    const latest = this.#held.at(-1);
    // A held step has a list of its own.
    if (latest) (this.#causeOf(record, latest).recorded as RecordedRecord[]).push(record);
    else if (this.#early.push(record) > WINDOW) this.end();
  }

  release(keep = WINDOW): Step[] {
    return this.#held.splice(0, this.#held.length - keep);
  }

  end(): void {
    const [first] = this.#early;
    if (!first) return;
    throw new Refusal(
      `${place(first.file, first.line)}: the venue's reports come with no orders. Open the orders' file with them.`,
    );
  }

  #causeOf(record: RecordedRecord, latest: Step): Step {
    const id = subjectOf(record.recorded);
    if (record.seq !== undefined) return this.#isOneFile ? this.#numbered(record, record.seq, latest) : latest;
    const { recorded, time } = record;
    // A trade that no command explains has a step of its own, just before it.
    if (recorded.type === 'trade' && latest.input.type === 'trade' && latest.recorded.length === 0) return latest;
    if (id === undefined || id === idOf(latest.input)) return latest;
    const named = this.#held.findLast(({ input }) => idOf(input) === id);
    const moved = recorded.type === 'trade' ? this.#movedAt(time, recorded.symbol, named) : undefined;
    if (!named) return moved ?? latest;
    if (named.input.type === 'cancel' ? record.recorded.type !== 'trade' : isImmediate(named.input as Command))
      return named;
    if (record.recorded.type === 'cancelled') return latest;
    return moved ?? named;
  }

  /** A resting order also takes when a quote moves it, and is then reported at the quote's own time. */
  #movedAt(time: Step['time'], symbol: string, since: Step | undefined): Step | undefined {
    for (
      let at = this.#held.length - 1, step = this.#held[at];
      step && isSameInstant(time, step.time);
      step = this.#held[--at]
    ) {
      if (step === since || !('symbol' in step.input) || step.input.symbol === symbol) return step;
    }
    return undefined;
  }

  #numbered(record: RecordedRecord, seq: number, latest: Step): Step {
    const numbered = (): Step | undefined => this.#held[this.#held.length - 1 - (latest.seq - seq - this.#drift)];
    const accepts = (step: Step | undefined): boolean =>
      record.recorded.type === 'accepted' && step !== undefined && record.recorded.id === idOf(step.input);
    if (seq + this.#drift > latest.seq || (accepts(latest) && !accepts(numbered()))) this.#drift = latest.seq - seq;
    const cause = numbered();
    if (cause) return cause;
    throw new Refusal(
      `${place(record.file, record.line)}: this event comes more than ${WINDOW} commands after its own. ` +
        'Put the events in a second file, and open the two together.',
    );
  }
}

/** FIX cuts a report's time to the millisecond. */
function isSameInstant(reported: Nanos | undefined, time: Nanos | undefined): boolean {
  return reported === time || (time !== undefined && reported === time - (time % NANOS_PER_MS));
}

function subjectOf(recorded: Recorded): string | undefined {
  if (recorded.type === 'rli' || recorded.type === 'amended' || recorded.type === 'broken') return undefined;
  return recorded.type === 'trade' ? (recorded.taker ?? undefined) : recorded.id;
}

/** Whether it is an order that never rests. */
export function isImmediate(command: Command): boolean {
  if (command.type !== 'order') return false;
  const { tif, retail, price, peg } = command;
  return tif === undefined ? retail !== undefined || (price === undefined && peg === undefined) : tif !== 'day';
}

export function idOf(input: Command | MarketChange): string | undefined {
  return 'id' in input ? input.id : undefined;
}
