import type { Command } from './commands.ts';
import type { Observer } from './decisions.ts';
import type { EngineEvent } from './events.ts';
import { cancelledBy, handle } from './handlers.ts';
import { depthView, inPriority, orderView, symbolView } from './inspection.ts';
import { Ledger } from './ledger.ts';
import { Narrator } from './narrator.ts';
import { byTime } from './order.ts';
import type { Rulebook } from './rulebooks.ts';
import { type EngineSnapshot, restoreSnapshot, takeSnapshot } from './snapshot.ts';
import type { BookView, DepthView, OrderView, RmoView, SymbolView } from './views.ts';

/** The matching engine for every symbol of one venue. The same commands always give the same events. */
export class Engine {
  readonly rulebook: Rulebook;
  private readonly ledger: Ledger;

  constructor(rulebook: Rulebook) {
    this.rulebook = rulebook;
    this.ledger = new Ledger(rulebook);
  }

  static restore(snapshot: EngineSnapshot): Engine {
    const engine = new Engine(snapshot.rulebook);
    restoreSnapshot(engine.ledger, snapshot);
    return engine;
  }

  /** The number of the last command applied. */
  get seq(): number {
    return this.ledger.seq;
  }

  /**
   * Applies one command, which must not be changed afterwards. One that breaks a rule gives a `rejected` event and
   * changes nothing. An `observer` hears why; with `watched`, it hears of those ids alone being passed over.
   */
  apply(command: Command, observer?: Observer, watched?: readonly string[]): EngineEvent[] {
    return this.applyAt(this.ledger.seq + 1, command, observer, watched);
  }

  /** Applies a command under its number in the whole day, for an engine that plays only some of the day's symbols. */
  applyAt(seq: number, command: Command, observer?: Observer, watched?: readonly string[]): EngineEvent[] {
    const { ledger } = this;
    if (!(seq > ledger.seq)) throw new RangeError(`Command ${seq} cannot follow command ${ledger.seq}.`);
    ledger.seq = seq;
    ledger.narrator = observer === undefined ? null : new Narrator(ledger, observer, watched);
    handle(ledger, command);
    return ledger.takeEvents();
  }

  /**
   * For each order that a `close` or `rmo` command would cancel, earliest first, the `seq` of the command that gave it
   * its time priority. `EventMerger` needs them.
   */
  prioritySeqs(command: Command): number[] {
    return cancelledBy(this.ledger, command).map((order) => order.prioritySeq);
  }

  snapshot(): EngineSnapshot {
    return takeSnapshot(this.ledger);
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
    return this.ledger.rmos.get(member);
  }

  /** In order of first appearance. */
  symbols(): string[] {
    return [...this.ledger.books.keys()];
  }

  symbol(name: string): SymbolView | undefined {
    const book = this.ledger.books.get(name);
    return book && symbolView(book);
  }

  book(name: string, maxOrdersASide = Number.POSITIVE_INFINITY): BookView | undefined {
    const book = this.ledger.books.get(name);
    if (book === undefined) return undefined;
    const bids = inPriority(book.bids, maxOrdersASide).map(orderView);
    const asks = inPriority(book.asks, maxOrdersASide).map(orderView);
    return { ...symbolView(book), bids, asks };
  }

  depth(name: string, levels = Number.POSITIVE_INFINITY): DepthView {
    const book = this.ledger.books.get(name);
    return book ? { bids: depthView(book.bids, levels), asks: depthView(book.asks, levels) } : { bids: [], asks: [] };
  }
}
