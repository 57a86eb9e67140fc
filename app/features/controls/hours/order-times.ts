import type { OrderView } from '../../../../engine/views.ts';
import { Signal } from '../../../runtime/signal.ts';
import { millisOf, parseTime } from '../../../runtime/time/instant.ts';
import type { Statement } from '../../../store/database.ts';
import { Backlog } from '../../../venue/backlog.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';

/** The journal's source for what the hours do. */
export const HOURS_SOURCE = 'hours';

/** Keeps a `cancel-all` within a line of a session file. */
const IDS_A_COMMAND = 5_000;

/** The orders that have run out, besides those with an end of their own. */
export type Ended = 'none' | 'day-orders' | 'all';

interface Row {
  readonly orderId: string;
  readonly enteredAt: string | null;
  readonly dueMs: number;
}

/** Starts the orders that wait for their session, and ends each order when its time in force does. */
export class OrderTimes {
  readonly #started = new Signal<[id: string, transaction: Transaction]>();
  /** A waiting order's time has come, so its port should now submit it. A symbol's orders start as they arrived. */
  readonly onStart = this.#started.on;

  readonly #context: HostContext;
  readonly #insert: Statement;
  readonly #rows: Statement<[number, string, number], Row>;
  readonly #deleteDue: Statement;
  /** Symbols that have a row due. */
  readonly #timed: Backlog;
  /** Symbols whose whole book is to be gone through, for the orders that `#ended` names. */
  readonly #swept: Backlog;
  #ended: Ended = 'none';
  #regularCloseMs = 0;
  #owesClose = false;
  #dayId = 0;
  #dueMs = 0;

  constructor(context: HostContext) {
    const { db, venue } = context;
    const due = 'FROM order_times WHERE day_id = ? AND symbol = ? AND due_ms <= ?';
    this.#context = context;
    this.#insert = db.prepare('INSERT INTO order_times VALUES (NULL, ?, ?, ?, ?, ?)');
    this.#rows = db.prepare(`SELECT order_id AS orderId, entered_at AS enteredAt, due_ms AS dueMs ${due} ORDER BY id`);
    this.#deleteDue = db.prepare(`DELETE ${due}`);
    // A sweep reads the rows that `#timed` deletes, so it comes first.
    this.#swept = new Backlog(
      venue,
      (symbol, transaction) => this.#sweep(symbol, transaction),
      (transaction) => this.#endDay(transaction),
    );
    this.#timed = new Backlog(venue, (symbol, transaction) => this.#settle(symbol, transaction));
    venue.onRollback(() => {
      this.#ended = 'none';
      this.#dueMs = 0;
    });
  }

  /** When a row next falls due. */
  get dueMs(): number {
    return this.#dueMs;
  }

  /** Gives an order that was just submitted its end. It does nothing if the order did not rest. */
  endAt(id: string, endMs: number | undefined): void {
    if (endMs === undefined || endMs === this.#regularCloseMs) return;
    const order = this.#context.venue.engine.order(id);
    if (order) this.#keep(order.symbol, id, order.entered.time ?? '', endMs);
  }

  /** Asks for `onStart` at `startMs`. The port keeps the order itself until then. */
  startAt(symbol: string, id: string, startMs: number): void {
    this.#keep(symbol, id, null, startMs);
  }

  /** For a waiting order that is cancelled. */
  forgetStart(symbol: string, id: string): void {
    const { db, venue } = this.#context;
    db.prepare('DELETE FROM order_times WHERE day_id = ? AND symbol = ? AND order_id = ? AND entered_at IS NULL').run(
      venue.day.id,
      symbol,
      id,
    );
  }

  /** Takes the state of the day. `regularCloseMs` is 0 while no hours apply. */
  follow(transaction: Transaction, ended: Ended, regularCloseMs: number): void {
    if (ended !== this.#ended) {
      // The orders of a market that has closed must not outlive its reopening.
      if (this.#ended === 'all') this.#swept.finish(transaction);
      if (ended !== 'none') this.#swept.add(this.#context.venue.engine.symbols());
    }
    this.#ended = ended;
    this.#regularCloseMs = regularCloseMs;
  }

  /** Journals `close` once the books are empty, so that the day's totals end here. */
  closeWhenEmpty(): void {
    this.#owesClose = true;
  }

  /** Queues the symbols that have an order to start or end by now. */
  catchUp(): void {
    const { db, venue } = this.#context;
    const { day, timeMs } = venue;
    if (day.id !== this.#dayId) db.prepare('DELETE FROM order_times WHERE day_id < ?').run(day.id);
    this.#dayId = day.id;
    const select = <Value>(what: string, comparison: string): Value[] =>
      db
        .prepare<[number, number], Value>(
          `SELECT ${what} FROM order_times INDEXED BY order_times_by_time WHERE day_id = ? AND due_ms ${comparison} ?`,
        )
        .pluck()
        .all(day.id, timeMs);
    this.#timed.add(select<string>('DISTINCT symbol', '<='));
    this.#dueMs = select<number | null>('min(due_ms)', '>')[0] ?? Number.POSITIVE_INFINITY;
  }

  #keep(symbol: string, id: string, enteredAt: string | null, dueMs: number): void {
    this.#insert.run(this.#context.venue.day.id, symbol, id, enteredAt, dueMs);
    this.#dueMs = Math.min(this.#dueMs, dueMs);
  }

  #settle(symbol: string, transaction: Transaction): number {
    const { engine, day, timeMs } = this.#context.venue;
    this.#swept.take(symbol, transaction);
    const rows = this.#rows.all(day.id, symbol, timeMs);
    this.#deleteDue.run(day.id, symbol, timeMs);
    const ids = rows.flatMap(({ orderId, enteredAt }) =>
      engine.order(orderId)?.entered.time === enteredAt ? orderId : [],
    );
    cancel(transaction, symbol, ids);
    for (const { orderId, enteredAt } of rows) if (enteredAt === null) this.#started.emit(orderId, transaction);
    return rows.length;
  }

  #sweep(symbol: string, transaction: Transaction): number {
    const { engine, day, timeMs } = this.#context.venue;
    const resting = engine.symbol(symbol)?.restingOrders ?? 0;
    if (resting === 0 || this.#ended === 'none') return 0;
    // Its `cancel-all` must not set off the symbol's other ends halfway.
    const wasTimed = this.#timed.delete(symbol);
    if (this.#ended === 'all') transaction.submit({ type: 'cancel-all', symbol }, HOURS_SOURCE);
    else {
      const rows = this.#rows.all(day.id, symbol, Number.MAX_SAFE_INTEGER);
      const ownEnds = new Map(rows.map(({ enteredAt, dueMs }) => [enteredAt, dueMs]));
      const hasEnded = ({ entered: { time = '' } }: OrderView): boolean => {
        const ownEndMs = ownEnds.get(time);
        // A Day order that the desk entered after the regular close lasts until the market's.
        return ownEndMs === undefined ? millisOf(parseTime(time) ?? 0n) < this.#regularCloseMs : ownEndMs <= timeMs;
      };
      const { bids = [], asks = [] } = engine.book(symbol) ?? {};
      const ids = [...bids, ...asks].filter(hasEnded).map(({ id }) => id);
      if (ids.length === resting) transaction.submit({ type: 'cancel-all', symbol }, HOURS_SOURCE);
      else cancel(transaction, symbol, ids);
    }
    if (wasTimed) this.#timed.add([symbol]);
    return resting;
  }

  #endDay({ submit }: Transaction): void {
    const isOwed = this.#owesClose && this.#ended === 'all';
    this.#owesClose = false;
    if (isOwed) submit({ type: 'close' }, HOURS_SOURCE);
  }
}

function cancel({ submit }: Transaction, symbol: string, ids: readonly string[]): void {
  for (let at = 0; at < ids.length; at += IDS_A_COMMAND) {
    submit({ type: 'cancel-all', symbol, ids: ids.slice(at, at + IDS_A_COMMAND) }, HOURS_SOURCE);
  }
}
