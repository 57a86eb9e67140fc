import { easternDay, easternTime, NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';

const MAX_HOLES = 1_000;

/** What is known of one matching unit's stream in a capture. */
export class Unit {
  readonly symbols = new Set<string>();
  #second: Nanos | undefined;
  #next: number | undefined;
  #firstSeenAt: Nanos | undefined;
  /** Ranges of sequence numbers that are missing, which a second feed may yet bring. */
  #holes: (readonly [from: number, to: number])[] = [];

  /** Takes note of a packet's first sequence number, and says so if messages are missing before it. */
  expect(sequence: number, capturedAt: Nanos): string | undefined {
    if (sequence === 0) return undefined;
    const next = this.#next ?? sequence;
    // A second feed's copy of the first packet comes within moments. A later one is a new start.
    const restarts = sequence === 1 && next > 1 && capturedAt - (this.#firstSeenAt ?? 0n) > NANOS_PER_SECOND;
    if (sequence === 1 && (restarts || this.#firstSeenAt === undefined)) this.#firstSeenAt = capturedAt;
    this.#next = restarts ? 1 : Math.max(next, sequence);
    if (restarts) {
      this.#holes = [];
      return `starts again from sequence 1, after ${next - 1}`;
    }
    if (sequence <= next) return undefined;
    this.#holes = [...this.#holes.slice(-MAX_HOLES), [next, sequence - 1]];
    return `is missing sequence ${next} to ${sequence - 1}`;
  }

  /** Whether the message has not come before. */
  take(sequence: number): boolean {
    if (sequence >= (this.#next ?? 0)) {
      this.#next = sequence + 1;
      return true;
    }
    const at = this.#holes.findIndex(([from, to]) => from <= sequence && sequence <= to);
    const [from, to] = this.#holes[at] ?? [];
    if (from === undefined || to === undefined) return false;
    const left = [[from, sequence - 1] as const, [sequence + 1, to] as const];
    this.#holes.splice(at, 1, ...left.filter(([first, last]) => first <= last));
    return true;
  }

  setSecond(sinceMidnight: number, capturedAt: Nanos): void {
    this.#second = easternTime(easternDay(capturedAt), BigInt(sinceMidnight) * NANOS_PER_SECOND);
  }

  /** The venue's own time. Until the first Time message, the capture's has to do. */
  timeOf(offset: number, capturedAt: Nanos): Nanos {
    return this.#second === undefined ? capturedAt : this.#second + BigInt(offset);
  }
}
