import type { Side } from '../../../engine/commands.ts';
import type { Price } from '../../../engine/price.ts';
import type { LevelView } from '../../../engine/views.ts';

/** One side's size at each price. */
export class Ladder {
  /** Best last, because that is where most changes fall. */
  readonly #levels: { readonly price: Price; qty: number }[] = [];
  readonly #sign: number;

  constructor(side: Side) {
    this.#sign = side === 'buy' ? 1 : -1;
  }

  get best(): Price | null {
    return this.#levels.at(-1)?.price ?? null;
  }

  /** The best price at which the size, summed from the top, reaches `shares`. */
  reaching(shares: number): Price | null {
    let sum = 0;
    const level = this.#levels.findLast(({ qty }) => {
      sum += qty;
      return sum >= shares;
    });
    return level?.price ?? null;
  }

  /** A negative `qty` takes shares off. */
  add(price: Price, qty: number): void {
    const at = this.#placeOf(price);
    const level = this.#levels[at];
    if (level?.price !== price) {
      if (qty > 0) this.#levels.splice(at, 0, { price, qty });
    } else if (level.qty + qty > 0) level.qty += qty;
    else this.#levels.splice(at, 1);
  }

  top(count: number): LevelView[] {
    const levels = this.#levels.slice(Math.max(0, this.#levels.length - count));
    return levels.reverse().map(({ price, qty }) => ({ price, qty }));
  }

  #placeOf(price: Price): number {
    let [low, high] = [0, this.#levels.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (((this.#levels[middle] as LevelView).price - price) * this.#sign < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
