import type { Step } from '../../../replay/core/step.ts';
import type { Db } from '../../../store/database.ts';
import type { Outcome } from '../input/steps.ts';

/** What one member did in one symbol. Broken trades are left out. */
export interface ActivityRow {
  readonly symbol: string;
  readonly orders: number;
  readonly rpiOrders: number;
  readonly retailOrders: number;
  readonly rejected: number;
  readonly fills: number;
  readonly bought: number;
  readonly sold: number;
  /** Its latest order or fill there. */
  readonly lastSeq: number;
}

type Tally = { -readonly [Key in keyof ActivityRow]: ActivityRow[Key] };
type Traded = Pick<ActivityRow, 'symbol' | 'fills' | 'bought' | 'sold' | 'lastSeq'>;

/** Each member's orders and fills, by symbol. */
export class Activity {
  readonly #db: Db;
  readonly #ordersOf = new Map<string, Map<string, Tally>>();

  constructor(db: Db) {
    this.#db = db;
  }

  add({ seq, input }: Step, { member, symbol, events }: Outcome): void {
    if ((input.type !== 'order' && input.type !== 'add') || member === undefined || symbol === undefined) return;
    const symbols = this.#ordersOf.get(member) ?? new Map<string, Tally>();
    const tally = symbols.get(symbol) ?? noActivity(symbol);
    if (tally.orders === 0) this.#ordersOf.set(member, symbols.set(symbol, tally));
    tally.orders++;
    tally.lastSeq = seq;
    if (input.type !== 'order') return;
    if (input.rpi) tally.rpiOrders++;
    if (input.retail) tally.retailOrders++;
    if (events[0]?.type === 'rejected') tally.rejected++;
  }

  /** The most shares first. */
  of(member: string): ActivityRow[] {
    const rows = new Map<string, ActivityRow>(this.#ordersOf.get(member));
    const traded = this.#db.prepare<object, Traded>(
      `SELECT symbol, count(*) AS fills, total(qty * buys) AS bought, total(qty * NOT buys) AS sold, max(seq) AS lastSeq
       FROM (SELECT symbol, seq, qty, side = 'buy' AS buys FROM tape WHERE takerMember = @member AND brokenSeq IS NULL
         UNION ALL SELECT symbol, seq, qty, side = 'sell' FROM tape WHERE makerMember = @member AND brokenSeq IS NULL)
       GROUP BY symbol`,
    );
    for (const fills of traded.iterate({ member })) {
      const orders = rows.get(fills.symbol) ?? noActivity(fills.symbol);
      rows.set(fills.symbol, { ...orders, ...fills, lastSeq: Math.max(orders.lastSeq, fills.lastSeq) });
    }
    return [...rows.values()].sort((a, b) => b.bought + b.sold - a.bought - a.sold || b.orders - a.orders);
  }
}

function noActivity(symbol: string): Tally {
  return { symbol, orders: 0, rpiOrders: 0, retailOrders: 0, rejected: 0, fills: 0, bought: 0, sold: 0, lastSeq: 0 };
}
