import { cite, type OrderCommand, type Price, type Rulebook, type Side, type Topic } from '../../../../engine/index.ts';
import { capitalised, dollars, kindOf } from '../../../runtime/wording.ts';
import type { Sentence } from './vocabulary.ts';

/** The words that depend on the side of the resting orders. */
export const SIDE_WORDS = {
  buy: {
    own: 'NBB',
    far: 'NBO',
    farQuote: 'offer',
    better: 'above',
    worse: 'below',
    orBetter: 'or higher',
    quote: 'bid',
  },
  sell: {
    own: 'NBO',
    far: 'NBB',
    farQuote: 'bid',
    better: 'below',
    worse: 'above',
    orBetter: 'or lower',
    quote: 'ask',
  },
} as const satisfies Record<Side, object>;

export function priced(price: Price | null): string {
  return price === null ? 'no price' : dollars(price);
}

/** Names orders and cites rules. */
export class Phrasing {
  readonly #rulebook: Rulebook;
  readonly #orders: ReadonlyMap<string, OrderCommand>;

  constructor(rulebook: Rulebook, orders: ReadonlyMap<string, OrderCommand>) {
    this.#rulebook = rulebook;
    this.#orders = orders;
  }

  /** "order 7". */
  name(id: string): string {
    return `order ${id}`;
  }

  /** "order 7 (MMA's RPI Order)". */
  introduce(id: string): string {
    const order = this.#orders.get(id);
    if (!order) return this.name(id);
    return `${this.name(id)} (${order.member}'s ${kindOf(order)})`;
  }

  entered(id: string): OrderCommand | undefined {
    return this.#orders.get(id);
  }

  say(text: string, paragraph?: string | null): Sentence {
    return { text: capitalised(text), rule: paragraph ? `${this.#rulebook.venue} Rule ${paragraph}` : undefined };
  }

  cite(topic: Topic): string {
    return cite(this.#rulebook, topic);
  }
}
