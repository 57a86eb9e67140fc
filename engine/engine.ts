import { limitFault, orderFault } from './admission.ts';
import { Book } from './book.ts';
import type {
  CancelCommand,
  Command,
  OrderCommand,
  QuoteCommand,
  ReplaceCommand,
  RmoCommand,
  SymbolCommand,
} from './commands.ts';
import type { Observer } from './decisions.ts';
import type { CancelReason, EngineEvent } from './events.ts';
import { depthView, inPriority, orderView, symbolView } from './inspection.ts';
import { Ledger } from './ledger.ts';
import { Narrator } from './narrator.ts';
import { amount, byTime, Order } from './order.ts';
import { settle } from './repricing.ts';
import type { Rulebook } from './rulebooks.ts';
import { type EngineSnapshot, restoreBooks, SNAPSHOT_VERSION, saveOrder, saveSymbol } from './snapshot.ts';
import { enter } from './trading.ts';
import { type Fault, fault, priceFault, settingsFault, sharesFault, symbolNameFault } from './values.ts';
import type { BookView, DepthView, OrderView, RmoView, SymbolView } from './views.ts';

/** The matching engine for every symbol of one venue. The same commands always give the same events. */
export class Engine {
  readonly rulebook: Rulebook;
  private readonly ledger = new Ledger();
  private readonly books = new Map<string, Book>();
  private readonly rmos = new Map<string, RmoView>();

  constructor(rulebook: Rulebook) {
    this.rulebook = rulebook;
  }

  static restore(snapshot: EngineSnapshot): Engine {
    if (snapshot.version !== SNAPSHOT_VERSION) {
      throw new Error(`The snapshot has format ${snapshot.version}, and this engine reads format ${SNAPSHOT_VERSION}.`);
    }
    const engine = new Engine(snapshot.rulebook);
    for (const { member, status, principal } of snapshot.rmos) engine.rmos.set(member, { status, principal });
    restoreBooks(snapshot, engine.ledger, engine.books);
    return engine;
  }

  /** How many commands have been applied. */
  get seq(): number {
    return this.ledger.seq;
  }

  /**
   * Applies one command, which must not be changed afterwards. One that breaks a rule gives a `rejected` event and
   * changes nothing. An `observer` hears why; with `watched`, it hears of those ids alone being passed over.
   */
  apply(command: Command, observer?: Observer, watched?: readonly string[]): EngineEvent[] {
    const { ledger } = this;
    ledger.seq++;
    ledger.narrator = observer === undefined ? null : this.narratorFor(observer, watched);
    this.dispatch(command);
    return ledger.takeEvents();
  }

  snapshot(): EngineSnapshot {
    return {
      version: SNAPSHOT_VERSION,
      rulebook: this.rulebook,
      seq: this.ledger.seq,
      lastStamp: this.ledger.lastStamp,
      rmos: Array.from(this.rmos, ([member, standing]) => ({ member, ...standing })),
      symbols: Array.from(this.books.values(), saveSymbol),
      orders: this.ledger.orders.values().sort(byTime).map(saveOrder),
    };
  }

  /** A resting order. */
  order(id: string): OrderView | undefined {
    const order = this.ledger.orders.get(id);
    return order && orderView(order);
  }

  /** The ids of a member's resting orders, earliest first. It looks at every resting order. */
  ordersOf(member: string): string[] {
    const orders = this.ledger.orders.values().filter((order) => order.entered.member === member);
    return orders.sort(byTime).map((order) => order.id);
  }

  rmo(member: string): RmoView | undefined {
    return this.rmos.get(member);
  }

  /** In order of first appearance. */
  symbols(): string[] {
    return [...this.books.keys()];
  }

  symbol(name: string): SymbolView | undefined {
    const book = this.books.get(name);
    return book && symbolView(book);
  }

  book(name: string, maxOrdersASide = Number.POSITIVE_INFINITY): BookView | undefined {
    const book = this.books.get(name);
    if (book === undefined) return undefined;
    const bids = inPriority(book.bids, maxOrdersASide).map(orderView);
    const asks = inPriority(book.asks, maxOrdersASide).map(orderView);
    return { ...symbolView(book), bids, asks };
  }

  depth(name: string, levels = Number.POSITIVE_INFINITY): DepthView {
    const book = this.books.get(name);
    return book ? { bids: depthView(book.bids, levels), asks: depthView(book.asks, levels) } : { bids: [], asks: [] };
  }

  private dispatch(command: Command): void {
    switch (command.type) {
      case 'order':
        this.rejectFor(command.id, this.onOrder(command));
        break;
      case 'cancel':
        this.rejectFor(command.id, this.onCancel(command));
        break;
      case 'quote':
        this.rejectFor(command.symbol, this.onQuote(command));
        break;
      case 'replace':
        this.rejectFor(command.id, this.onReplace(command));
        break;
      case 'symbol':
        this.rejectFor(command.symbol, this.onSymbol(command));
        break;
      case 'rmo':
        this.onRmo(command);
        break;
      case 'close':
        this.cancelAll(this.ledger.orders.values(), 'close');
        break;
      default:
        throw new Error(`Not a command: ${JSON.stringify(command satisfies never)}`);
    }
  }

  private onOrder(command: OrderCommand): Fault | null {
    const { ledger } = this;
    const { id, symbol } = command;
    if (ledger.orders.get(id) !== undefined)
      return fault('duplicate-id', `An order with the id ${id} is still live. Use another id.`);
    const known = this.books.get(symbol);
    const book = known ?? new Book(symbol, this.rulebook);
    if (book.halted) return haltedFault(book);
    const order = new Order(command, book.side(command.side));
    const refusal = orderFault(order, order.retail === undefined ? undefined : this.rmos.get(command.member));
    if (refusal !== null) return refusal;

    if (known === undefined) this.books.set(symbol, book);
    ledger.emit({ type: 'accepted', seq: ledger.seq, id, symbol });
    enter(ledger, order, 'order');
    settle(ledger, book);
    return null;
  }

  private onCancel({ id }: CancelCommand): Fault | null {
    const order = this.ledger.orders.get(id);
    if (order === undefined) return UNKNOWN_ORDER;
    this.ledger.cancel(order, 'requested');
    settle(this.ledger, order.side.book);
    return null;
  }

  private onReplace(command: ReplaceCommand): Fault | null {
    const { ledger } = this;
    const order = ledger.orders.get(command.id);
    if (order === undefined) return UNKNOWN_ORDER;
    const { id, side } = order;
    const { qty = order.qty, price } = command;
    const limit = price === undefined ? order.limit : side.sign * amount(price);
    if (side.book.halted) return haltedFault(side.book);
    if (command.qty === undefined && price === undefined) return fault('invalid', 'A replace needs a qty or a price.');
    if (price !== undefined && !(amount(price) > 0)) return priceFault('price', price);
    const refusal = sharesFault('quantity', qty, 0) ?? (limit === order.limit ? null : limitFault(order, limit));
    if (refusal !== null) return refusal;

    const leaves = order.leaves + qty - order.qty;
    if (leaves <= 0) ledger.cancel(order, 'replaced-to-filled');
    else {
      ledger.emit({ type: 'replaced', seq: ledger.seq, id, symbol: side.book.symbol, leaves });
      order.qty = qty;
      if (limit === order.limit && leaves <= order.leaves) {
        side.shrink(order, leaves, Math.min(order.displayedQty, leaves));
      } else {
        ledger.remove(order);
        order.limit = limit;
        order.leaves = leaves;
        enter(ledger, order, 'replace');
      }
    }
    settle(ledger, side.book);
    return null;
  }

  private onQuote(command: QuoteCommand): Fault | null {
    const bid = command.bid === undefined ? null : amount(command.bid);
    const ask = command.ask === undefined ? null : amount(command.ask);
    if (bid !== null && !(bid > 0)) return priceFault('bid', command.bid);
    if (ask !== null && !(ask > 0)) return priceFault('ask', command.ask);
    const refusal = symbolNameFault(command);
    if (refusal !== null) return refusal;
    const book = this.bookFor(command.symbol);
    book.setAway(bid, ask);
    settle(this.ledger, book);
    return null;
  }

  private onSymbol(command: SymbolCommand): Fault | null {
    const refusal = symbolNameFault(command) ?? settingsFault(command);
    if (refusal !== null) return refusal;
    const book = this.bookFor(command.symbol);
    if (command.status !== undefined) book.halted = command.status === 'halted';
    if (command.tick !== undefined) book.setTick(amount(command.tick));
    book.roundLot = command.roundLot ?? book.roundLot;
    settle(this.ledger, book);
    return null;
  }

  private onRmo({ member, status, principal = false }: RmoCommand): void {
    this.rmos.set(member, { status, principal });
    if (status === 'approved') return;
    const resting = [...this.ledger.retailOrders].filter((order) => order.entered.member === member);
    this.cancelAll(resting, 'not-rmo');
  }

  /** All leave before any book settles, so that none of them trades on its way out. */
  private cancelAll(orders: Order[], reason: CancelReason): void {
    for (const order of orders.sort(byTime)) this.ledger.cancel(order, reason);
    for (const book of new Set(orders.map((order) => order.side.book))) settle(this.ledger, book);
  }

  private bookFor(symbol: string): Book {
    let book = this.books.get(symbol);
    if (book === undefined) {
      book = new Book(symbol, this.rulebook);
      this.books.set(symbol, book);
    }
    return book;
  }

  private rejectFor(id: string, refusal: Fault | null): void {
    if (refusal === null) return;
    this.ledger.emit({ type: 'rejected', seq: this.ledger.seq, id, reason: refusal.reason, text: refusal.text });
    this.ledger.narrator?.rejected(id, refusal);
  }

  private narratorFor(observer: Observer, watched: readonly string[] | undefined): Narrator {
    const orders = watched && ((): Order[] => watched.flatMap((id) => this.ledger.orders.get(id) ?? []));
    return new Narrator(this.rulebook, observer, orders ?? null);
  }
}

const UNKNOWN_ORDER = fault(
  'unknown-order',
  'No live order has this id. It may have been filled or cancelled already.',
);

function haltedFault({ symbol }: Book): Fault {
  return fault('halted', `${symbol} is halted. Orders can only be cancelled until trading resumes.`);
}
