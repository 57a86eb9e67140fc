import { type Day, easternDay, NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';

// What bounds the memory that logs of any length take. docs/order-logs.md states these.

/** How many messages apart a request and its answer may lie, and how far one may be out of order. */
export const WINDOW = 10_000;

/** How many requests, or fills, back a resent one is still recognised, at the least. */
const MEMORY = 250_000;

/** A map that forgets what it was told long ago. */
export class Recent<Value> {
  #latest = new Map<string, Value>();
  #before = new Map<string, Value>();

  get(key: string): Value | undefined {
    return this.#latest.get(key) ?? this.#before.get(key);
  }

  set(key: string, value: Value): void {
    if (this.#latest.size === MEMORY) [this.#before, this.#latest] = [this.#latest, new Map()];
    this.#latest.set(key, value);
  }

  delete(key: string): void {
    for (const map of [this.#latest, this.#before]) map.delete(key);
  }
}

/** One string of its own. A template would keep all of its parts alive. */
export function keyOf(...parts: readonly (string | number | undefined)[]): string {
  return parts.join('\t');
}

/** Times that are not known count as near. */
export function isWithin(seconds: number, a: Nanos | undefined, b: Nanos | undefined): boolean {
  return a === undefined || b === undefined || (a < b ? b - a : a - b) <= BigInt(seconds) * NANOS_PER_SECOND;
}

const HOUR = 3_600n * NANOS_PER_SECOND;
let known = { hour: -1n, day: '' };

/** `easternDay`, for every message of a log. */
export function dayOf(time: Nanos | undefined): Day | undefined {
  if (time === undefined) return undefined;
  const hour = time / HOUR;
  if (hour !== known.hour) known = { hour, day: easternDay(time) };
  return known.day;
}
