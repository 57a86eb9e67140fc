import type { PortOrder } from '../../../protocol/orders/reply.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { prepareAll, type Statements } from '../common/statements.ts';
import type { OrderReply } from './replies.ts';

/** Earlier days' rows go this many at a time, with today's writes, so that no order waits for them all. */
const FORGOTTEN_AT_ONCE = 50;

const forget = (table: string, key: string): string =>
  `DELETE FROM ${table} WHERE (${key}) IN (SELECT ${key} FROM ${table} WHERE day < ? LIMIT ${FORGOTTEN_AT_ONCE})`;

const SQL = {
  spend: 'REPLACE INTO spent_cl_ord_ids VALUES (?, ?, ?, ?, ?)',
  spent: 'SELECT order_id AS id, status FROM spent_cl_ord_ids WHERE day = ? AND port = ? AND cl_ord_id = ?',
  finish: 'REPLACE INTO finished_orders VALUES (?, ?, ?, ?)',
  finished: 'SELECT id, port, status FROM finished_orders WHERE day = ? AND id = ?',
  keepFill: 'REPLACE INTO port_fills VALUES (?, ?, ?, ?, ?)',
  fills: 'SELECT reply FROM port_fills WHERE day = ? AND day_id = ? AND trade_id = ?',
  forgetSpent: forget('spent_cl_ord_ids', 'day, port, cl_ord_id'),
  forgetFinished: forget('finished_orders', 'day, id'),
  forgetFills: forget('port_fills', 'day, day_id, trade_id, order_id'),
} as const;

export type PastOrder = Pick<PortOrder, 'id' | 'status'>;

/** What the ports remember of today besides the live orders: used ClOrdIDs, orders that have ended, and fills. */
export class DayHistory {
  readonly #venue: HostContext['venue'];
  readonly #sql: Statements<typeof SQL>;
  #clearedBefore = '';

  constructor({ db, venue }: Pick<HostContext, 'db' | 'venue'>) {
    this.#venue = venue;
    this.#sql = prepareAll(db, SQL);
  }

  /** The order that a used ClOrdID named, with its status at that time. */
  spent(port: number, clOrdId: string): PastOrder | undefined {
    return this.#sql.spent.get(this.#day, port, clOrdId) as PastOrder | undefined;
  }

  spend(port: number, clOrdId: string, { id, status }: PastOrder): void {
    this.#forgetSome();
    this.#sql.spend.run(this.#day, port, clOrdId, id, status);
  }

  finished(id: string): (PastOrder & Pick<PortOrder, 'port'>) | undefined {
    return this.#sql.finished.get(this.#day, id) as PortOrder | undefined;
  }

  finish(order: PortOrder): void {
    this.#sql.finish.run(this.#day, order.id, order.port, order.status);
    this.spend(order.port, order.terms.ClOrdID ?? '', order);
  }

  fillsOf(tradeId: string): OrderReply[] {
    const rows = this.#sql.fills.all(this.#day, this.#venue.day.id, tradeId) as { reply: string }[];
    return rows.map((row) => {
      const reply = JSON.parse(row.reply);
      return { ...reply, terms: reply.order.terms };
    });
  }

  keepFill(tradeId: string, { terms: _, ...reply }: OrderReply): void {
    this.#forgetSome();
    this.#sql.keepFill.run(this.#day, this.#venue.day.id, tradeId, reply.order.id, JSON.stringify(reply));
  }

  get #day(): string {
    return this.#venue.day.day;
  }

  #forgetSome(): void {
    const day = this.#day;
    if (this.#clearedBefore === day) return;
    const { forgetSpent, forgetFinished, forgetFills } = this.#sql;
    const counts = [forgetSpent, forgetFinished, forgetFills].map((statement) => statement.run(day).changes);
    if (Math.max(...counts) < FORGOTTEN_AT_ONCE) this.#clearedBefore = day;
  }
}
