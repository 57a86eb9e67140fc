import type { Command } from '../../engine/commands.ts';
import type { MarketChange, Recorded, RecordedRecord } from '../formats/common/records.ts';
import { place } from '../formats/input/file.ts';
import { Refusal } from '../runtime/refusal.ts';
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
    if (id === undefined || id === idOf(latest.input)) return latest;
    const named = this.#held.findLast(({ input }) => idOf(input) === id);
    if (!named) return latest;
    if (named.input.type === 'cancel' ? record.recorded.type !== 'trade' : isImmediate(named.input as Command))
      return named;
    if (record.recorded.type === 'cancelled') return latest;
    // A resting order also takes when a quote moves it, and is then reported at the quote's own time.
    return record.recorded.type === 'trade' && record.time === latest.time ? latest : named;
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

function subjectOf(recorded: Recorded): string | undefined {
  if (recorded.type === 'rli') return undefined;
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
