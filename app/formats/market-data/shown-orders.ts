import type { Command, OrderCommand, Side } from '../../../engine/commands.ts';
import { type Decimal, type Price, parsePrice } from '../../../engine/price.ts';
import type { Recorded } from '../common/records.ts';

interface Shown extends Pick<OrderCommand, 'symbol' | 'side' | 'qty'> {
  readonly price: Decimal;
  readonly filled: number;
}

/** The displayed orders that the files show to be resting, as far as can be told without matching them. */
export class ShownOrders {
  readonly #orders = new Map<string, Shown>();
  /** How many rest at each symbol, side and price. */
  readonly #counts = new Map<string, number>();

  has(symbol: string, side: Side, price: Price): boolean {
    return this.#counts.has(`${symbol} ${side} ${price}`);
  }

  command(command: Command): void {
    if (command.type === 'order') {
      const { id, symbol, side, qty, price, display = true, rpi, retail, tif = retail ? 'ioc' : 'day' } = command;
      if (price !== undefined && display && !rpi && tif === 'day')
        this.#put(id, { symbol, side, qty, price, filled: 0 });
    } else if (command.type === 'replace') {
      const order = this.#orders.get(command.id);
      if (order)
        this.#put(command.id, { ...order, qty: command.qty ?? order.qty, price: command.price ?? order.price });
    } else if (command.type === 'cancel') this.#put(command.id, undefined);
    else if (command.type === 'close') for (const id of this.#orders.keys()) this.#put(id, undefined);
  }

  recorded(recorded: Recorded): void {
    if (recorded.type === 'cancelled') this.#put(recorded.id, undefined);
    if (recorded.type !== 'trade') return;
    for (const id of [recorded.maker ?? '', recorded.taker ?? '']) {
      const order = this.#orders.get(id);
      if (order) this.#put(id, { ...order, filled: order.filled + recorded.qty });
    }
  }

  #put(id: string, order: Shown | undefined): void {
    const old = this.#orders.get(id);
    if (old) this.#count(old, -1);
    this.#orders.delete(id);
    if (!order || order.filled >= order.qty) return;
    this.#orders.set(id, order);
    this.#count(order, 1);
  }

  #count({ symbol, side, price }: Shown, change: number): void {
    const key = `${symbol} ${side} ${parsePrice(price)}`;
    const count = (this.#counts.get(key) ?? 0) + change;
    if (count > 0) this.#counts.set(key, count);
    else this.#counts.delete(key);
  }
}
