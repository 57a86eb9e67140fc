import { seeded } from '../bench/workload.ts';

/** Every choice that the simulator makes comes from one of these. */
export class Chance {
  readonly #next: () => number;

  constructor(seed: number) {
    // Neighbouring seeds would otherwise begin alike.
    this.#next = seeded(Math.imul(seed ^ (seed << 13), 0x9e3779b1));
  }

  /** A stream of its own, so that one party's draws do not shift another's. */
  fork() {
    return new Chance(this.below(2 ** 31));
  }

  below(limit: number) {
    return Math.floor(this.#next() * limit);
  }

  oneIn(count: number) {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  weighted<Name extends string>(weights: Record<Name, number>) {
    return this.pick(
      Object.entries<number>(weights).flatMap(([name, weight]) => Array<Name>(weight).fill(name as Name)),
    );
  }
}
