import type { PortOrder } from '../../../protocol/orders/reply.ts';
import { orderIdOf } from '../../../protocol/orders/request.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { prepareAll, type Statements } from '../common/statements.ts';

const SQL = {
  all: 'SELECT id, state FROM port_orders',
  put: 'REPLACE INTO port_orders VALUES (?, ?)',
  remove: 'DELETE FROM port_orders WHERE id = ?',
  spend: 'REPLACE INTO spent_cl_ord_ids VALUES (?, ?, ?, ?, ?)',
  spent: 'SELECT order_id AS id, status FROM spent_cl_ord_ids WHERE day = ? AND port = ? AND cl_ord_id = ?',
  purge: 'DELETE FROM spent_cl_ord_ids WHERE day < ?',
} as const;

export type SpentOrder = Pick<PortOrder, 'id' | 'status'>;

const aliasOf = ({ member, terms }: PortOrder): string => orderIdOf(member, terms.ClOrdID ?? '');

/** The live orders of all ports, in memory and in the store, and the ClOrdIDs that today has finished with. */
export class PortOrders {
  readonly #venue: HostContext['venue'];
  readonly #sql: Statements<typeof SQL>;
  readonly #byId = new Map<string, PortOrder>();
  readonly #byClOrdId = new Map<string, PortOrder>();
  readonly #counts = new Map<number, number>();
  #purgedOn = '';

  constructor({ db, venue }: Pick<HostContext, 'db' | 'venue'>) {
    this.#venue = venue;
    this.#sql = prepareAll(db, SQL);
    this.reload();
  }

  get size(): number {
    return this.#byId.size;
  }

  reload(): void {
    this.#byId.clear();
    this.#byClOrdId.clear();
    this.#counts.clear();
    for (const { id, state } of this.#sql.all.all() as { id: string; state: string }[]) {
      // A later version of the engine may recover a different book from the same journal.
      if (this.#venue.engine.order(id)) this.#index(JSON.parse(state));
    }
  }

  get(id: string): PortOrder | undefined {
    return this.#byId.get(id);
  }

  /** The member's live order whose latest ClOrdID this is. */
  named(member: string, clOrdId: string): PortOrder | undefined {
    return this.#byClOrdId.get(orderIdOf(member, clOrdId));
  }

  ofPort(port: number): PortOrder[] {
    return [...this.#byId.values().filter((order) => order.port === port)];
  }

  countOf(port: number): number {
    return this.#counts.get(port) ?? 0;
  }

  spent(port: number, clOrdId: string): SpentOrder | undefined {
    return this.#sql.spent.get(this.#venue.day.day, port, clOrdId) as SpentOrder | undefined;
  }

  spend(port: number, clOrdId: string, { id, status }: SpentOrder): void {
    const { day } = this.#venue.day;
    if (this.#purgedOn !== day) this.#sql.purge.run(day);
    this.#purgedOn = day;
    this.#sql.spend.run(day, port, clOrdId, id, status);
  }

  /** Stores an order's new state, or deletes it once it has no open shares. */
  update(order: PortOrder): void {
    const before = this.#byId.get(order.id);
    if (before) {
      this.#byClOrdId.delete(aliasOf(before));
      this.#counts.set(before.port, this.countOf(before.port) - 1);
      if (aliasOf(before) !== aliasOf(order)) this.spend(order.port, before.terms.ClOrdID ?? '', order);
    }
    if (order.leaves > 0) {
      this.#index(order);
      this.#sql.put.run(order.id, JSON.stringify(order));
      return;
    }
    if (this.#byId.delete(order.id)) this.#sql.remove.run(order.id);
    this.spend(order.port, order.terms.ClOrdID ?? '', order);
  }

  #index(order: PortOrder): void {
    this.#byId.set(order.id, order);
    this.#byClOrdId.set(aliasOf(order), order);
    this.#counts.set(order.port, this.countOf(order.port) + 1);
  }
}
