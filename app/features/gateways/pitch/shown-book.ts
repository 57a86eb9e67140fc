import type { Command } from '../../../../engine/commands.ts';
import type { RliSide, TradeEvent } from '../../../../engine/events.ts';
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
  /** The id under which one of today's trades was printed. */
  execIdOf(tradeId: string): bigint;
  publish(message: BookMessage): void;
  /** The MPID that an order asked to be shown with, if it did. */
  attributionOf(id: string): string | undefined;
}

type StatusMessage = Extract<BookMessage, { type: 'status' }>;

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
  readonly #statuses = new Map<string, StatusMessage>();
  /** Whether End of Session was the last message. */
  #hasEnded = false;

  constructor(feed: Publisher) {
    this.#feed = feed;
  }

  /** Sends Unit Clear and the whole book. `entry` is one that the engine has applied and listeners have not seen. */
  restate(engine: LiveEngine, entry?: JournalEntry): void {
    this.#hasEnded = false;
    for (const known of [this.#shown, this.#emptied, this.#statuses]) known.clear();
    this.#feed.publish({ type: 'unit-clear' });
    this.#announceAll(engine);
    if (entry) this.#printTrades(entry, engine);
    for (const symbol of engine.symbols()) {
      const { bids = [], asks = [], rli = 'none' } = engine.book(symbol) ?? {};
      for (const order of [...bids, ...asks]) this.#show(order, engine);
      // Unit Clear removes only orders, so a listener must be told of an RLI that has just gone off.
      const hasChanged = entry?.events.some((event) => event.type === 'rli' && event.symbol === symbol);
      if (rli !== 'none' || hasChanged) this.#showRli(symbol, rli, engine);
    }
    if (entry?.command.type === 'close') this.#end();
  }

  follow(entry: JournalEntry, engine: LiveEngine): void {
    const { command, events } = entry;
    if (events[0]?.type === 'rejected') return;
    if (this.#hasEnded) {
      if (reopens(command, engine)) this.restate(engine, entry);
      return;
    }
    if (command.type === 'market' && command.status) this.#announceAll(engine);
    else if (command.type === 'symbol') this.#announce(command.symbol, engine);
    else if (command.type === 'quote') this.#introduce(command.symbol, engine);
    this.#emptied.clear();
    this.#printTrades(entry, engine);

    const displayed: OrderView[] = [];
    for (const id of new Set(events.flatMap(orderIdsOf))) {
      const order = engine.order(id);
      if (order?.displayedQty && order.displayedPrice !== null) displayed.push(order);
      else this.#withdraw(id);
    }
    for (const order of displayed.sort((a, b) => a.stamp - b.stamp)) this.#show(order, engine);

    for (const event of events) {
      if (event.type === 'rli') this.#showRli(event.symbol, event.side, engine);
    }
    if (command.type === 'close') this.#end();
  }

  /** A symbol that only hidden orders have named stays unmentioned. */
  #announceAll(engine: LiveEngine): void {
    for (const symbol of engine.symbols()) {
      const view = engine.symbol(symbol);
      if (this.#statuses.has(symbol) || view?.listed || view?.away.bid || view?.away.ask)
        this.#announce(symbol, engine);
    }
  }

  /** Listeners take a symbol as suspended until they are told otherwise, so this precedes its other messages. */
  #introduce(symbol: string, engine: LiveEngine): void {
    if (!this.#statuses.has(symbol)) this.#announce(symbol, engine);
  }

  #announce(symbol: string, engine: LiveEngine): void {
    const view = engine.symbol(symbol);
    if (!view) return;
    const status = engine.market().status === 'closed' ? 'S' : view.status === 'halted' ? 'H' : 'T';
    this.#setStatus({ type: 'status', symbol, status, shortSaleTest: view.shortSaleTest || undefined });
  }

  #setStatus(message: StatusMessage): void {
    const known = this.#statuses.get(message.symbol);
    if (known?.status === message.status && known.shortSaleTest === message.shortSaleTest) return;
    this.#statuses.set(message.symbol, message);
    this.#feed.publish(message);
  }

  #end(): void {
    for (const known of this.#statuses.values()) this.#setStatus({ ...known, status: 'S' });
    this.#feed.publish({ type: 'end-of-session' });
    this.#hasEnded = true;
  }

  #showRli(symbol: string, rli: RliSide, engine: LiveEngine): void {
    this.#introduce(symbol, engine);
    this.#feed.publish({ type: 'rpi', symbol, rli });
  }

  #printTrades({ dayId, seq, events }: JournalEntry, engine: LiveEngine): void {
    for (const [at, event] of events.entries()) {
      if ((event.type !== 'trade' && event.type !== 'broken') || !FEED_SYMBOL.test(event.symbol)) continue;
      this.#introduce(event.symbol, engine);
      if (event.type === 'trade') this.#print(event, execNumber({ dayId, seq, index: at + 1 }));
      else this.#feed.publish({ type: 'trade-break', execId: this.#feed.execIdOf(event.tradeId) });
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

  #show(order: OrderView, engine: LiveEngine): void {
    const { id, side, symbol, stamp, entered, displayedQty: qty, displayedPrice: price } = order;
    if (qty === 0 || price === null || !FEED_SYMBOL.test(symbol)) return;
    const shown = this.#shown.get(id);
    const orderId = shown?.orderId ?? (this.#emptied.has(id) ? this.#feed.nextOrderId() : this.#feed.numberOf(order));
    if (!shown) {
      this.#introduce(symbol, engine);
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

/** Whether a command after End of Session has something for listeners: a break, or a market that trades again. */
function reopens(command: Command, engine: LiveEngine): boolean {
  if (command.type === 'break') return true;
  const mayTrade = command.type === 'order' || (command.type === 'market' && command.status === 'open');
  return mayTrade && engine.market().status !== 'closed';
}
