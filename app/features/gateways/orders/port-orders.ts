import { NO_PORT, type PortOrder } from '../../../protocol/orders/reply.ts';
import { orderIdOf } from '../../../protocol/orders/request.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { prepareAll, type Statements } from '../common/statements.ts';
import { DayHistory } from './day-history.ts';

const SQL = {
  all: 'SELECT id, state FROM port_orders',
  put: 'REPLACE INTO port_orders VALUES (?, ?)',
  remove: 'DELETE FROM port_orders WHERE id = ?',
} as const;

const aliasOf = ({ member, terms }: PortOrder): string => orderIdOf(member, terms.ClOrdID ?? '');

/** The live orders of all ports, and those that a drop copy follows, in memory and in the store. */
export class PortOrders {
  readonly history: DayHistory;
  readonly #venue: HostContext['venue'];
  readonly #sql: Statements<typeof SQL>;
  readonly #byId = new Map<string, PortOrder>();
  readonly #byClOrdId = new Map<string, PortOrder>();
  readonly #waiting = new Map<string, PortOrder>();
  readonly #counts = new Map<number, number>();

  constructor(context: Pick<HostContext, 'db' | 'venue'>) {
    this.history = new DayHistory(context);
    this.#venue = context.venue;
    this.#sql = prepareAll(context.db, SQL);
    this.reload();
  }

  get size(): number {
    return this.#byId.size;
  }

  /** Those that are not yet on the book. */
  get waiting(): ReadonlyMap<string, PortOrder> {
    return this.#waiting;
  }

  reload(): void {
    for (const index of [this.#byId, this.#byClOrdId, this.#waiting, this.#counts]) index.clear();
    for (const { id, state } of this.#sql.all.all() as { id: string; state: string }[]) {
      const order: PortOrder = JSON.parse(state);
      // A later version of the engine may recover a different book from the same journal.
      if (order.waits || this.#venue.engine.order(id)) this.#index(order);
    }
  }

  get(id: string): PortOrder | undefined {
    return this.#byId.get(id);
  }

  /** The member's live order whose latest ClOrdID this is. */
  named(member: string, clOrdId: string): PortOrder | undefined {
    return this.#byClOrdId.get(orderIdOf(member, clOrdId));
  }

  where(fits: (order: PortOrder) => boolean): PortOrder[] {
    return [...this.#byId.values().filter(fits)];
  }

  countOf(port: number): number {
    return this.#counts.get(port) ?? 0;
  }

  /** Stores an order's new state, or deletes it once it has no open shares. */
  update(order: PortOrder): void {
    const before = this.#byId.get(order.id);
    if (before && before.port !== NO_PORT) {
      this.#byClOrdId.delete(aliasOf(before));
      if (before.waits) this.#waiting.delete(order.id);
      this.#counts.set(before.port, this.countOf(before.port) - 1);
      if (aliasOf(before) !== aliasOf(order)) this.history.spend(order.port, before.terms.ClOrdID ?? '', order);
    }
    if (order.leaves > 0) {
      this.#index(order);
      this.#sql.put.run(order.id, JSON.stringify(order));
      return;
    }
    if (this.#byId.delete(order.id)) this.#sql.remove.run(order.id);
    if (order.port !== NO_PORT) this.history.finish(order);
  }

  #index(order: PortOrder): void {
    this.#byId.set(order.id, order);
    if (order.port === NO_PORT) return;
    this.#byClOrdId.set(aliasOf(order), order);
    if (order.waits) this.#waiting.set(order.id, order);
    this.#counts.set(order.port, this.countOf(order.port) + 1);
  }
}
