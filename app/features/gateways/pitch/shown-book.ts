import type { TradeEvent } from '../../../../engine/events.ts';
import type { Price } from '../../../../engine/price.ts';
import type { OrderView } from '../../../../engine/views.ts';
import { execNumber } from '../../../protocol/orders/ids.ts';
import { FEED_SYMBOL, type PitchMessage } from '../../../protocol/pitch/codec.ts';
import type { JournalEntry } from '../../../store/journal.ts';
import type { LiveEngine } from '../../../venue/venue.ts';
import { orderIdsOf } from '../orders/replies.ts';

type Untimed<Message> = Message extends { offset: number } ? Omit<Message, 'offset'> : never;

/** A message before the feed gives it a time. */
export type BookMessage = Untimed<PitchMessage>;

export interface Publisher {
  /** The id that the order's member was given. */
  numberOf(order: OrderView): bigint;
  /** For a reserve order's refill: an id that no other order on the feed has had today. */
  nextOrderId(): bigint;
  publish(message: BookMessage): void;
  /** The MPID that an order asked to be shown with, if it did. */
  attributionOf(id: string): string | undefined;
}

interface Shown {
  readonly orderId: bigint;
  qty: number;
  price: Price;
  stamp: number;
}

/**
 * The book as the feed has shown it, and the messages that keep it equal to the engine's. It reads only displayed
 * size and price, so nothing hidden can reach the feed except as a trade or the RLI.
 */
export class ShownBook {
  readonly #feed: Publisher;
  readonly #shown = new Map<string, Shown>();
  /** The orders whose displayed size the entry in hand has used up. */
  readonly #emptied = new Set<string>();

  constructor(feed: Publisher) {
    this.#feed = feed;
  }

  /** Sends Unit Clear and the whole book. `entry` is one that the engine has applied and listeners have not seen. */
  restate(engine: LiveEngine, entry?: JournalEntry): void {
    this.#shown.clear();
    this.#feed.publish({ type: 'unit-clear' });
    this.#emptied.clear();
    if (entry) this.#printTrades(entry);
    for (const symbol of engine.symbols()) {
      const book = engine.book(symbol);
      if (!book) continue;
      if (book.status === 'halted') this.#feed.publish({ type: 'status', symbol, status: 'H' });
      for (const order of [...book.bids, ...book.asks]) this.#show(order);
      if (book.rli !== 'none') this.#feed.publish({ type: 'rpi', symbol, rli: book.rli });
    }
  }

  follow(entry: JournalEntry, engine: LiveEngine): void {
    const { command, events } = entry;
    if (events[0]?.type === 'rejected') return;
    if (command.type === 'symbol' && command.status) {
      this.#feed.publish({ type: 'status', symbol: command.symbol, status: command.status === 'halted' ? 'H' : 'T' });
    }
    this.#emptied.clear();
    this.#printTrades(entry);

    const displayed: OrderView[] = [];
    for (const id of new Set(events.flatMap(orderIdsOf))) {
      const order = engine.order(id);
      if (order?.displayedQty && order.displayedPrice !== null) displayed.push(order);
      else this.#withdraw(id);
    }
    for (const order of displayed.sort((a, b) => a.stamp - b.stamp)) this.#show(order);

    for (const event of events) {
      if (event.type === 'rli') this.#feed.publish({ type: 'rpi', symbol: event.symbol, rli: event.side });
    }
  }

  #printTrades({ dayId, seq, events }: JournalEntry): void {
    for (const [at, event] of events.entries()) {
      if (event.type === 'trade') this.#print(event, execNumber({ dayId, seq, index: at + 1 }));
    }
  }

  #print({ maker, interest, symbol, qty, price }: TradeEvent, execId: bigint): void {
    const shown = interest === 'displayed' ? this.#shown.get(maker) : undefined;
    if (!shown || qty > shown.qty) {
      // Always a buy with no order id, so that it tells nothing of the interest behind it.
      this.#feed.publish({ type: 'trade', orderId: 0n, side: 'buy', symbol, qty, price, execId });
      return;
    }
    shown.qty -= qty;
    const executed = { orderId: shown.orderId, qty, execId };
    if (price === shown.price) this.#feed.publish({ type: 'executed', ...executed });
    else this.#feed.publish({ type: 'executed-at', ...executed, remaining: shown.qty, price });
    if (shown.qty > 0) return;
    this.#shown.delete(maker);
    this.#emptied.add(maker);
  }

  #withdraw(id: string): void {
    const shown = this.#shown.get(id);
    if (shown) this.#feed.publish({ type: 'delete', orderId: shown.orderId });
    this.#shown.delete(id);
  }

  #show(order: OrderView): void {
    const { id, side, symbol, stamp, entered, displayedQty: qty, displayedPrice: price } = order;
    if (qty === 0 || price === null || !FEED_SYMBOL.test(symbol)) return;
    const shown = this.#shown.get(id);
    const orderId = shown?.orderId ?? (this.#emptied.has(id) ? this.#feed.nextOrderId() : this.#feed.numberOf(order));
    if (!shown) {
      // EDGX 11.21(h): a Retail Priority Order is always identified, any other Retail Order on request.
      const participant = entered.attributed ? 'RTAL' : this.#feed.attributionOf(id);
      const customer = entered.retailPriority ? 'R' : undefined;
      this.#feed.publish({ type: 'add', orderId, side, symbol, qty, price, participant, customer });
    } else if (price !== shown.price || stamp !== shown.stamp || qty > shown.qty) {
      this.#feed.publish({ type: 'modify', orderId, qty, price });
    } else if (qty < shown.qty) this.#feed.publish({ type: 'reduce', orderId, qty: shown.qty - qty });
    this.#shown.set(id, { orderId, qty, price, stamp });
  }
}
