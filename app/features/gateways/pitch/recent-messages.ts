import { LIMITS } from '../../../protocol/limits.ts';

/** The longest message, Trade Expanded. */
const SLOT_BYTES = 43;

/** The feed's latest messages, by sequence number. They share one buffer, which costs the collector nothing. */
export class RecentMessages {
  readonly #capacity: number;
  readonly #slots: Buffer;
  readonly #first: number;
  #next: number;

  constructor(firstSequence: number, capacity: number = LIMITS.recentMessages) {
    this.#capacity = capacity;
    this.#slots = Buffer.alloc(capacity * SLOT_BYTES);
    this.#first = firstSequence;
    this.#next = firstSequence;
  }

  add(messages: readonly Buffer[]): void {
    for (const message of messages) this.#slots.set(message, this.#placeOf(this.#next++));
  }

  /** `undefined` unless it has them all. Use them before the next `add`. */
  read(sequence: number, count: number): Buffer[] | undefined {
    const oldest = Math.max(this.#first, this.#next - this.#capacity);
    if (sequence < oldest || sequence + count > this.#next) return undefined;
    return Array.from({ length: count }, (_, index) => {
      const at = this.#placeOf(sequence + index);
      return this.#slots.subarray(at, at + this.#slots.readUInt8(at));
    });
  }

  #placeOf(sequence: number): number {
    return ((sequence - this.#first) % this.#capacity) * SLOT_BYTES;
  }
}
