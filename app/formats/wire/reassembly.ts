import { NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';
import type { Segment } from './tcp.ts';

/** Where a packet is in its capture. */
export interface Seen {
  readonly line: number;
  readonly time: Nanos | undefined;
}

/** Takes the bytes of one direction of one connection, in order. */
export interface Receiver {
  bytes(bytes: Buffer, seen: Seen): void;
  lost(count: number, seen: Seen): void;
  end(): void;
}

interface Early extends Seen {
  readonly segment: Segment;
}

/** How long bytes that have not come are waited for. */
export const PATIENCE = { packets: 5_000, time: 5n * NANOS_PER_SECOND };
/** Past this many, the direction that was opened first is ended. */
const MOST_DIRECTIONS = 20_000;
/** No window is this wide, so the ports have been used again for another connection. */
const FURTHEST_BYTES = 2 ** 28;

/** Puts TCP segments back in order: drops what is sent again, waits for what is late, and tells what never comes. */
export class Reassembly {
  readonly #receiverFor: (segment: Segment) => Receiver;
  readonly #directions = new Map<string, Direction>();
  readonly #waiting = new Set<Direction>();

  constructor(receiverFor: (segment: Segment) => Receiver) {
    this.#receiverFor = receiverFor;
  }

  add(segment: Segment, seen: Seen): void {
    if (segment.isReset) return;
    for (const each of this.#waiting) {
      if (each.giveUpOnOld(seen)) break;
      this.#waiting.delete(each);
    }
    const key = `${segment.from} ${segment.to}`;
    let direction = this.#directions.get(key);
    if (!direction?.holds(segment)) {
      this.#end(key);
      if (this.#directions.size === MOST_DIRECTIONS) this.#end(this.#directions.keys().next().value as string);
      direction = new Direction(segment, this.#receiverFor(segment));
      this.#directions.set(key, direction);
    }
    if (direction.add({ ...seen, segment })) this.#waiting.add(direction);
    else this.#waiting.delete(direction);
  }

  end(): void {
    for (const key of this.#directions.keys()) this.#end(key);
  }

  #end(key: string): void {
    this.#directions.get(key)?.end();
    this.#directions.delete(key);
  }
}

class Direction {
  readonly #receiver: Receiver;
  readonly #first: Pick<Segment, 'seq' | 'opens'>;
  /** The number of the next byte. In a capture that starts mid-stream it is a guess until the first bytes are given. */
  #next: number;
  #hasStarted: boolean;
  /** In the order of their bytes. */
  readonly #early: Early[] = [];
  #waitingSince: Seen | undefined;

  constructor({ seq, opens }: Segment, receiver: Receiver) {
    this.#receiver = receiver;
    this.#first = { seq, opens };
    this.#next = seq + Number(opens);
    this.#hasStarted = opens;
  }

  holds({ seq, opens }: Segment): boolean {
    if (opens && this.#hasStarted) return this.#first.opens && seq === this.#first.seq;
    return Math.abs(this.#ahead(seq)) < FURTHEST_BYTES;
  }

  /** True if it is now waiting for bytes. */
  add(early: Early): boolean {
    const start = startOf(early.segment);
    if (!this.#hasStarted && early.segment.opens) [this.#next, this.#hasStarted] = [start, true];
    const before = this.#early.findLastIndex(({ segment }) => this.#ahead(startOf(segment)) <= this.#ahead(start));
    this.#early.splice(before + 1, 0, early);
    this.#deliver();
    this.#waitingSince = this.#early.length > 0 ? (this.#waitingSince ?? early) : undefined;
    return this.giveUpOnOld(early);
  }

  /** True if it is still waiting. */
  giveUpOnOld({ line, time = 0n }: Seen): boolean {
    for (let since = this.#waitingSince; since; since = this.#waitingSince) {
      if (line - since.line <= PATIENCE.packets && time - (since.time ?? 0n) <= PATIENCE.time) return true;
      this.#skip();
    }
    return false;
  }

  end(): void {
    while (this.#early.length > 0) this.#skip();
    this.#receiver.end();
  }

  #skip(): void {
    const [first] = this.#early;
    if (first) {
      const start = startOf(first.segment);
      if (this.#hasStarted) this.#receiver.lost(this.#ahead(start), first);
      [this.#next, this.#hasStarted] = [start, true];
      this.#deliver();
    }
    this.#waitingSince = this.#early[0];
  }

  #deliver(): void {
    if (!this.#hasStarted) return;
    let delivered = 0;
    for (const early of this.#early) {
      const { payload, closes } = early.segment;
      const known = -this.#ahead(startOf(early.segment));
      if (known < 0) break;
      delivered++;
      if (known < payload.length) this.#receiver.bytes(payload.subarray(known), early);
      this.#next += Math.max(0, payload.length + Number(closes) - known);
    }
    this.#early.splice(0, delivered);
  }

  /** Sequence numbers wrap at 32 bits. */
  #ahead(seq: number): number {
    return (seq - this.#next) | 0;
  }
}

function startOf({ seq, opens }: Segment): number {
  return seq + Number(opens);
}
