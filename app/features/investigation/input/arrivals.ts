import type { Command } from '../../../../engine/commands.ts';
import { place } from '../../../formats/input/file.ts';
import type { FileRecord, GapRecord, Recorded, RecordedRecord } from '../../../formats/records.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { type Arrival, idOf } from './steps.ts';

/** A report is joined to its command if it comes within this many later ones. */
const WINDOW = 2_000;

export interface Gap extends GapRecord {
  /** The step that it follows. */
  readonly seq: number;
}

export interface Arrivals {
  readonly arrivals: readonly Arrival[];
  readonly gaps: readonly Gap[];
}

/** Numbers a stream of records, and joins each thing that the venue recorded to the command that caused it. */
export async function* gather(
  batches: AsyncIterable<readonly FileRecord[]>,
  isOneFile: boolean,
): AsyncGenerator<Arrivals> {
  const window = new ArrivalWindow(isOneFile);
  for await (const batch of batches) {
    const gaps: Gap[] = [];
    for (const record of batch) {
      if (record.kind === 'gap') gaps.push({ ...record, seq: window.seq });
      else window.add(record);
    }
    yield { arrivals: window.release(WINDOW), gaps };
  }
  yield { arrivals: window.release(0), gaps: [] };
  window.end();
}

class ArrivalWindow {
  readonly #isOneFile: boolean;
  readonly #held: Arrival[] = [];
  /** Recorded before any command, as in a log that starts in the middle of things. */
  #early: RecordedRecord[] = [];
  /** How far event lines' own numbers lie from ours, as they do in an excerpt. */
  #drift = 0;
  seq = 0;

  constructor(isOneFile: boolean) {
    this.#isOneFile = isOneFile;
  }

  add(record: Exclude<FileRecord, GapRecord>): void {
    if (record.kind === 'recorded') {
      const latest = this.#held.at(-1);
      if (latest) this.#causeOf(record, latest).recorded.push(record);
      else if (this.#early.push(record) > WINDOW) this.end();
      return;
    }
    const { file, line, time } = record;
    const [input, presumed] = record.kind === 'command' ? [record.command, record.presumed] : [record.change];
    this.#held.push({ seq: ++this.seq, file, line, time, input, presumed, recorded: this.#early });
    this.#early = [];
  }

  release(keep: number): Arrival[] {
    return this.#held.splice(0, this.#held.length - keep);
  }

  end(): void {
    const [first] = this.#early;
    if (!first) return;
    throw new Refusal(
      `${place(first.file, first.line)}: the venue's reports come with no orders. Open the orders' file with them.`,
    );
  }

  #causeOf(record: RecordedRecord, latest: Arrival): Arrival {
    const id = orderIdOf(record.recorded);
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

  #numbered(record: RecordedRecord, seq: number, latest: Arrival): Arrival {
    const numbered = (): Arrival | undefined => this.#held[this.#held.length - 1 - (latest.seq - seq - this.#drift)];
    const accepts = (arrival: Arrival | undefined): boolean =>
      record.recorded.type === 'accepted' && arrival !== undefined && record.recorded.id === idOf(arrival.input);
    if (seq + this.#drift > latest.seq || (accepts(latest) && !accepts(numbered()))) this.#drift = latest.seq - seq;
    const cause = numbered();
    if (cause) return cause;
    throw new Refusal(
      `${place(record.file, record.line)}: this event comes more than ${WINDOW} commands after its own. ` +
        'Put the events in a second file, and open the two together.',
    );
  }
}

function orderIdOf(recorded: Recorded): string | undefined {
  if (recorded.type === 'rli') return undefined;
  return recorded.type === 'trade' ? (recorded.taker ?? undefined) : recorded.id;
}

/** Whether it is an order that never rests. */
export function isImmediate(command: Command): boolean {
  if (command.type !== 'order') return false;
  const { tif, retail, price, peg } = command;
  return tif === undefined ? retail !== undefined || (price === undefined && peg === undefined) : tif !== 'day';
}
