import type { SymbolStatus } from '../../../engine/commands.ts';
import type { EngineEvent, NbboEvent, RliEvent, RliSide } from '../../../engine/events.ts';
import type { DepthView, QuoteView } from '../../../engine/views.ts';
import { CONSOLIDATED, type MarketChange, type Print } from '../common/records.ts';
import { type FeedOrder, orderKey, SymbolBook } from './symbol-book.ts';

export type { FeedOrder };

/** A trade that a feed reported. `id` is the resting order, where the feed names it. */
export interface PrintEvent extends Print {
  readonly type: 'print';
  readonly seq: number;
  readonly symbol: string;
  readonly id?: string;
}

/** Here `nbbo` is the top of the rebuilt book. */
export type MarketEvent = PrintEvent | NbboEvent | RliEvent;

/** What playing a file gives, whether it holds commands or market data. */
export type PlayedEvent = EngineEvent | MarketEvent;

/** Changes to orders that were added before the file begins, and the shares that traded in no known symbol. */
export interface Unmatched {
  changes: number;
  shares: number;
}

export interface MarketSnapshot {
  readonly unmatched: Unmatched;
  readonly books: readonly {
    readonly symbol: string;
    readonly status: SymbolStatus;
    readonly rli: RliSide;
    readonly orders: readonly FeedOrder[];
    readonly venues: readonly (readonly [string, DepthView])[];
  }[];
}

type OrderChange = Extract<MarketChange, { id: string }>;

/** The book that market data describes. It matches nothing: it only does what each record says. */
export class MarketDataBook {
  readonly unmatched: Unmatched = { changes: 0, shares: 0 };
  readonly #books = new Map<string, SymbolBook>();
  /** For feeds that name an order without its symbol. */
  readonly #bookOfOrder = new Map<string, SymbolBook>();

  static restore({ unmatched, books }: MarketSnapshot): MarketDataBook {
    const market = new MarketDataBook();
    Object.assign(market.unmatched, unmatched);
    for (const { symbol, status, rli, orders, venues } of books) {
      const book = Object.assign(market.#book(symbol), { status, rli });
      for (const order of orders) market.#put(book, order);
      for (const [venue, depth] of venues) book.publish(venue, depth);
    }
    return market;
  }

  /** JSON-safe. */
  snapshot(): MarketSnapshot {
    const books = [...this.#books.values()].map(({ symbol, status, rli, orders, venues }) => {
      return { symbol, status, rli, orders: [...orders.values()], venues: [...venues] };
    });
    return { unmatched: { ...this.unmatched }, books };
  }

  symbols(): string[] {
    return [...this.#books.keys()];
  }

  depth(symbol: string, levels = Number.POSITIVE_INFINITY): DepthView {
    return this.#books.get(symbol)?.depth(levels) ?? { bids: [], asks: [] };
  }

  /** Each side in priority. Empty for a feed that gives only levels. */
  orders(symbol: string): { readonly bids: FeedOrder[]; readonly asks: FeedOrder[] } {
    const orders = [...(this.#books.get(symbol)?.orders.values() ?? [])];
    return {
      bids: orders.filter(({ side }) => side === 'buy').sort((a, b) => b.price - a.price),
      asks: orders.filter(({ side }) => side === 'sell').sort((a, b) => a.price - b.price),
    };
  }

  openOrders(symbol: string): number {
    return this.#books.get(symbol)?.orders.size ?? 0;
  }

  quote(symbol: string): QuoteView {
    return this.#books.get(symbol)?.quote ?? { bid: null, ask: null };
  }

  /** The best prices at which the size, summed from the top, reaches a round lot. */
  roundLotQuote(symbol: string, roundLot: number): QuoteView {
    return this.#book(symbol).roundLotQuote(roundLot);
  }

  /** Those that the change is about. Ask before it is applied, since it may name only an order that it removes. */
  symbolsOf(change: MarketChange): string[] {
    return this.#booksOf(change).map(({ symbol }) => symbol);
  }

  rli(symbol: string): RliSide {
    return this.#books.get(symbol)?.rli ?? 'none';
  }

  status(symbol: string): SymbolStatus {
    return this.#books.get(symbol)?.status ?? 'trading';
  }

  apply(change: MarketChange, seq: number): MarketEvent[] {
    const events: MarketEvent[] = [];
    const books = this.#booksOf(change);
    if (books.length === 0 && 'id' in change) {
      this.unmatched.changes++;
      if (change.type === 'execute' && !change.broken) this.unmatched.shares += change.qty;
    }
    for (const book of books) {
      const { symbol, quote, rli } = book;
      const print = this.#change(book, change);
      if (print) events.push({ type: 'print', seq, symbol, ...print });
      const { bid, ask } = book.quote;
      if (bid !== quote.bid || ask !== quote.ask) events.push({ type: 'nbbo', seq, symbol, bid, ask });
      if (book.rli !== rli) events.push({ type: 'rli', seq, symbol, side: book.rli });
    }
    return events;
  }

  #booksOf(change: MarketChange): SymbolBook[] {
    if (change.type === 'none') return [];
    if (change.type === 'clear') return change.symbols.map((symbol) => this.#book(symbol));
    if (change.symbol !== undefined) return [this.#book(change.symbol)];
    const book = this.#bookOfOrder.get((change as OrderChange).id);
    return book ? [book] : [];
  }

  #change(book: SymbolBook, change: MarketChange): (Print & { id?: string }) | undefined {
    if ('id' in change) return this.#changeOrder(book, change);
    if (change.type === 'trade' && !change.broken)
      return { qty: change.qty, price: change.price, side: change.side, hidden: change.hidden };
    if (change.type === 'levels') {
      if (change.isNbbo) book.withdraw(CONSOLIDATED);
      book.status = change.status ?? book.status;
      book.publish(change.venue, { bids: change.bids, asks: change.asks });
      book.rli = change.rli ?? book.rli;
      return change.print;
    }
    if (change.type === 'status') book.status = change.status;
    else if (change.type === 'rli') book.rli = change.side;
    else if (change.type === 'clear') {
      for (const order of book.orders.values()) if (order.venue === change.venue) this.#put(book, { ...order, qty: 0 });
    }
    return undefined;
  }

  #changeOrder(book: SymbolBook, change: OrderChange): (Print & { id: string }) | undefined {
    const { id, venue } = change;
    const order = book.orders.get(orderKey(change));
    if (change.type === 'add' || change.type === 'modify') {
      const { qty, price, side = order?.side } = change;
      const member = change.type === 'add' ? change.member : order?.member;
      const kept = change.type === 'modify' && (change.keepsPlace ?? (price === order?.price && qty <= order.qty));
      if (side) this.#put(book, { id, side, qty, price, ...(member && { member }), ...(venue && { venue }) }, kept);
      return undefined;
    }
    if (!order) this.unmatched.changes++;
    else {
      const stated = change.type === 'execute' ? change.leaves : undefined;
      const qty = change.type === 'delete' ? 0 : (stated ?? order.qty - change.qty);
      this.#put(book, { ...order, qty }, qty < order.qty);
    }
    if (change.type !== 'execute' || change.broken) return undefined;
    const { qty, price = order?.price, side = order?.side } = change;
    return price === undefined ? undefined : { qty, price, side, id };
  }

  #put(book: SymbolBook, order: FeedOrder, keepsPlace = false): void {
    book.put(order, keepsPlace);
    // A feed of several venues always names the symbol.
    if (order.venue) return;
    if (order.qty > 0) this.#bookOfOrder.set(order.id, book);
    else this.#bookOfOrder.delete(order.id);
  }

  #book(symbol: string): SymbolBook {
    const book = this.#books.get(symbol) ?? new SymbolBook(symbol);
    this.#books.set(symbol, book);
    return book;
  }
}
