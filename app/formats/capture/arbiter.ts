import { NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';

/** How long a message that one feed lost is awaited from the other, by the capture's clock. */
export const WAIT: Nanos = 2n * NANOS_PER_SECOND;

const MAX_HELD = 50_000;
const MAX_HOLES = 1_000;
/** A copy of message 1 from a new address this long after the first is a new start, not a second feed. */
const NEW_START: Nanos = 30n * WAIT;

export interface Arrival {
  readonly stream: string;
  readonly capturedAt: Nanos;
}

export interface Listener<Item> {
  deliver(item: Item): void;
  repeat(item: Item): void;
  /** `text` follows the channel's name. `item` is the first after the gap. */
  gap(text: string, item: Item): void;
}

/** Puts one channel's messages in sequence, each once, from whichever of its feeds brings it first. */
export class Arbiter<Item extends Arrival> {
  readonly #listener: Listener<Item>;
  /** `undefined` at first, since the other feed may yet bring an earlier message. */
  #next: number | undefined;
  /** Those that came early, in the order that they came. */
  readonly #held = new Map<number, Item>();
  /** Ranges that have been given up as missing. One of them that comes after all is still played. */
  #holes: (readonly [from: number, to: number])[] = [];
  #announced: readonly [next: number, item: Item] | undefined;
  #startedAt = 0n;
  readonly #streams = new Set<string>();

  constructor(listener: Listener<Item>) {
    this.#listener = listener;
  }

  offer(sequence: number, item: Item): void {
    if (sequence === 1) this.#start(item);
    this.#streams.add(item.stream);
    if (sequence === this.#next) this.#deliverFrom(sequence, item);
    else if (sequence < (this.#next ?? 0)) this.#late(sequence, item);
    else if (this.#held.has(sequence)) this.#listener.repeat(item);
    else if (this.#held.set(sequence, item).size > MAX_HELD) this.#release(Number.POSITIVE_INFINITY);
  }

  /** A heartbeat, which shows that the last messages are missing. */
  announce(next: number, item: Item): void {
    if (next > (this.#announced?.[0] ?? 0)) this.#announced = [next, item];
  }

  /** Gives up on what has been awaited for too long. */
  expire(now: Nanos): void {
    const [oldest] = this.#held.size > 0 ? this.#held.values() : [];
    if (!oldest || now - oldest.capturedAt <= WAIT) return;
    // Those of middling age go too, or a lossy feed would have the rest sorted for each message.
    let last = 0;
    for (const [sequence, { capturedAt }] of this.#held)
      if (now - capturedAt > WAIT / 2n) last = Math.max(last, sequence);
    this.#release(last);
  }

  end(): void {
    this.#release(Number.POSITIVE_INFINITY);
    if (this.#announced) this.#skipTo(...this.#announced);
    this.#announced = undefined;
  }

  #start(item: Item): void {
    const since = item.capturedAt - this.#startedAt;
    const isAgain = since > (this.#streams.has(item.stream) ? WAIT : NEW_START);
    if (this.#next !== undefined && !isAgain) return;
    if (this.#next !== undefined) {
      this.end();
      this.#listener.gap(`starts again from sequence 1, after ${this.#next - 1}`, item);
    }
    [this.#next, this.#startedAt, this.#holes] = [1, item.capturedAt, []];
    this.#streams.clear();
  }

  #deliverFrom(first: number, item: Item): void {
    let sequence = first;
    for (let due: Item | undefined = item; due; due = this.#held.get(++sequence)) {
      this.#held.delete(sequence);
      this.#listener.deliver(due);
    }
    this.#next = sequence;
  }

  #release(last: number): void {
    for (const sequence of [...this.#held.keys()].filter((each) => each <= last).sort((a, b) => a - b)) {
      const item = this.#held.get(sequence);
      if (!item) continue;
      this.#skipTo(sequence, item);
      this.#deliverFrom(sequence, item);
    }
  }

  #skipTo(sequence: number, item: Item): void {
    if (this.#next === undefined) this.#startedAt = item.capturedAt;
    if (this.#next === undefined || sequence <= this.#next) return;
    this.#holes = [...this.#holes.slice(-MAX_HOLES), [this.#next, sequence - 1]];
    this.#listener.gap(`is missing sequence ${this.#next} to ${sequence - 1}`, item);
  }

  #late(sequence: number, item: Item): void {
    const at = this.#holes.findIndex(([from, to]) => from <= sequence && sequence <= to);
    const [from, to] = this.#holes[at] ?? [];
    if (from === undefined || to === undefined) {
      this.#listener.repeat(item);
      return;
    }
    const left = [[from, sequence - 1] as const, [sequence + 1, to] as const];
    this.#holes.splice(at, 1, ...left.filter(([first, last]) => first <= last));
    this.#listener.deliver(item);
  }
}
