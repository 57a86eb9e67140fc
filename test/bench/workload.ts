import type { Command } from '../../engine/commands.ts';

export type Step =
  | {
      readonly op: 'add' | 'ioc';
      readonly id: number;
      readonly buy: boolean;
      readonly cents: number;
      readonly qty: number;
    }
  | { readonly op: 'cancel'; readonly id: number };

/** What the first million steps trade, with the default depth and seed, in any correct price-time book. */
export const VOLUME_OF_A_MILLION = 31_634_300;

/** A linear congruential generator: numbers in [0, 1), the same for the same seed. */
export function seeded(seed: number): () => number {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/**
 * The plain limit-order stream on which engines are compared: one symbol, a drifting price, about `depth` resting
 * orders, 49% adds, 45% cancels and 6% marketable IOC orders. A cancel may name a filled order.
 */
export function* workload(count: number, depth = 10_000, seed = 1): Generator<Step> {
  const random = seeded(seed);
  const below = (n: number) => Math.floor(random() * n);
  const live: number[] = [];
  let id = 0;
  let centre = 10_000;
  for (let step = 0; step < count; step++) {
    if (step % 500 === 0) centre += below(3) - 1;
    const buy = random() < 0.5;
    const sign = buy ? 1 : -1;
    const kind = random();
    if (kind < 0.06) {
      yield { op: 'ioc', id: ++id, buy, cents: centre + sign * 5, qty: 100 * (1 + below(5)) };
    } else if (kind < 0.55 || live.length < depth) {
      live.push(++id);
      const cents = centre - sign * (1 + Math.floor(200 * random() ** 3));
      yield { op: 'add', id, buy, cents, qty: 100 * (1 + below(10)) };
    } else {
      const at = live.length - 1 - below(depth);
      const gone = live[at];
      live[at] = live[live.length - 1];
      live.pop();
      yield { op: 'cancel', id: gone };
    }
  }
}

/** A step as a line of a session file. */
export function toCommand(step: Step): Command {
  if (step.op === 'cancel') return { type: 'cancel', id: String(step.id) };
  return {
    type: 'order',
    id: String(step.id),
    member: 'BNCH',
    symbol: 'ABC',
    side: step.buy ? 'buy' : 'sell',
    qty: step.qty,
    price: (step.cents / 100).toFixed(2),
    tif: step.op === 'ioc' ? 'ioc' : 'day',
  };
}
