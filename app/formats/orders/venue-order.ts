import { NANOS_PER_MS, NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';
import type { Answered } from './answers.ts';
import { orderTies, type Tied } from './ties.ts';
import { WINDOW } from './window.ts';

interface Placed extends Tied {
  /** When it happened, made never to run backwards within its run. */
  clock: Nanos;
}

/** A stretch of one log whose own order is trusted. */
interface Run {
  readonly id: number;
  /** The latest time by the venue's clock. */
  clock: Nanos;
  /** What has come since, timed only by a member's clock or not at all. */
  loose: Placed[];
}

/** A step back of more than this begins another run, as where logs were joined end to end. */
const STEP_BACK = NANOS_PER_SECOND;

/** Puts the entries of several logs in the order in which the venue acted. */
export class VenueOrder {
  readonly #runs = new Map<string, Run>();
  #runCount = 0;
  #held: Placed[] = [];

  add({ entry, answer }: Answered): void {
    const placer = answer ?? entry;
    const name = placer.kind === 'message' && placer.stream ? `${placer.file} ${placer.stream}` : placer.file;
    const time = placer.time ?? -1n;
    const isByVenue = placer.kind === 'message' ? placer.message.type === 'report' : placer.kind !== 'gap';
    let run = this.#runs.get(name);
    if (!run || (placer.kind === 'message' && isByVenue && time < run.clock - STEP_BACK)) {
      run = { id: this.#runCount++, clock: -1n, loose: [] };
      this.#runs.set(name, run);
    }
    const floor = (isByVenue ? undefined : run.loose.at(-1)?.clock) ?? run.clock;
    const placed: Placed = { entry, answer, run: run.id, clock: time > floor ? time : floor, isPresumed: false };
    this.#held.push(placed);
    if (isByVenue) {
      for (const each of run.loose) if (each.clock > placed.clock) each.clock = placed.clock;
      [run.clock, run.loose] = [placed.clock, []];
    } else if (run.loose.push(placed) > 2 * WINDOW) run.loose.splice(0, WINDOW);
  }

  release(isEnd: boolean): Tied[] {
    if (!isEnd && this.#held.length < 1.5 * WINDOW) return [];
    const held = this.#held.sort((a, b) => (a.clock < b.clock ? -1 : a.clock > b.clock ? 1 : 0));
    const released: Tied[] = [];
    let start = 0;
    while (start < held.length - (isEnd ? 0 : WINDOW)) {
      let end = start + 1;
      // A time that is a whole millisecond may have been cut from any within it.
      const { clock } = held[start] as Placed;
      const until = clock + (clock % NANOS_PER_MS === 0n ? NANOS_PER_MS : 1n);
      while ((held[end]?.clock ?? until) < until) end++;
      for (const each of orderTies(held.slice(start, end))) released.push(each);
      start = end;
    }
    this.#held = held.slice(start);
    return released;
  }
}
