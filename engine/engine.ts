import type { Command } from './commands.ts';
import type { Observer } from './decisions.ts';
import type { EngineEvent } from './events.ts';
import { handle } from './handlers.ts';
import { depthView, inPriority, orderView, symbolView } from './inspection.ts';
import { byTime } from './order.ts';
import type { Rulebook } from './rulebooks.ts';
import { type EngineSnapshot, type PastCommand, restoreHistory, restoreSnapshot, takeSnapshot } from './snapshot.ts';
import { EngineState } from './state.ts';
import { DecisionTracer } from './tracer.ts';
import type { BookView, DepthView, MarketView, MemberView, OrderView, RmoView, SymbolView } from './views.ts';

/** The matching engine for every symbol of one venue. The same commands always give the same events. */
export class Engine {
  readonly rulebook: Rulebook;
  private readonly state: EngineState;

  constructor(rulebook: Rulebook) {
    this.rulebook = rulebook;
    this.state = new EngineState(rulebook);
  }

  /** `day` is every command from the first, and is read only if the snapshot lacks the earlier trades. */
  static restore(snapshot: EngineSnapshot, day?: Iterable<PastCommand>): Engine {
    const engine = new Engine(snapshot.rulebook);
    restoreSnapshot(engine.state, snapshot);
    if (day !== undefined && !snapshot.hasHistory) restoreHistory(engine.state, day);
    return engine;
  }

  /** The number of the last command applied. */
  get seq(): number {
    return this.state.seq;
  }

  /**
   * Applies one command, which must not be changed afterwards. One that breaks a rule gives a `rejected` event and
   * changes nothing. An `observer` is told each decision. `watched` limits its `passed-over` decisions to those ids.
   */
  apply(command: Command, observer?: Observer, watched?: readonly string[]): EngineEvent[] {
    return this.applyAt(this.state.seq + 1, command, observer, watched);
  }

  /** Applies a command under its number in the whole day, for an engine that plays only some of the day's symbols. */
  applyAt(seq: number, command: Command, observer?: Observer, watched?: readonly string[]): EngineEvent[] {
    const { state } = this;
    if (!(seq > state.seq)) throw new RangeError(`Command ${seq} cannot follow command ${state.seq}.`);
    state.seq = seq;
    state.tracer = observer === undefined ? null : new DecisionTracer(state, observer, watched);
    handle(state, command);
    return state.takeEvents();
  }

  /** With `ids`, it leaves out every other order and all trades, and takes no longer however many there are. */
  snapshot(ids?: ReadonlySet<string>): EngineSnapshot {
    return takeSnapshot(this.state, ids);
  }

  /** A resting order. */
  order(id: string): OrderView | undefined {
    const order = this.state.orders.get(id);
    return order && orderView(order);
  }

  /** The ids of a member's resting orders, earliest first. Only the first call looks at other members' orders. */
  ordersOf(member: string): string[] {
    const orders = this.state.ordersByMember().of(member);
    return orders.sort(byTime).map((order) => order.id);
  }

  /** How many resting orders each member has. */
  orderCounts(): Map<string, number> {
    return this.state.ordersByMember().counts();
  }

  rmo(member: string): RmoView | undefined {
    return this.state.rmos.get(member);
  }

  market(): MarketView {
    return this.state.market.view();
  }

  /** One that no `member` command has named is active and has no limits. */
  member(name: string): MemberView {
    return this.state.memberOf(name);
  }

  /** Those that a `member` command has named. */
  members(): string[] {
    return [...this.state.members.keys()];
  }

  /** In order of first appearance. */
  symbols(): string[] {
    return this.state.books.map((book) => book.symbol);
  }

  symbol(name: string): SymbolView | undefined {
    const book = this.state.findBook(name);
    return book && symbolView(book);
  }

  book(name: string, maxOrdersASide = Number.POSITIVE_INFINITY): BookView | undefined {
    const book = this.state.findBook(name);
    if (book === undefined) return undefined;
    const bids = inPriority(book.bids, maxOrdersASide).map(orderView);
    const asks = inPriority(book.asks, maxOrdersASide).map(orderView);
    return { ...symbolView(book), bids, asks };
  }

  depth(name: string, levels = Number.POSITIVE_INFINITY): DepthView {
    const book = this.state.findBook(name);
    return book ? { bids: depthView(book.bids, levels), asks: depthView(book.asks, levels) } : { bids: [], asks: [] };
  }
}
