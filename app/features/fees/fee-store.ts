import type { TradeEvent } from '../../../engine/events.ts';
import type { Projection } from '../../replay/core/projection.ts';
import type { KnownBreaks, StoredProjection } from '../../replay/projection-store/projection-store.ts';
import { type FillFee, TRADE_ROLES, type TradeRole } from './pricing.ts';
import type { FeeKind, Rate } from './vocabulary.ts';

/** A member's fills of one kind, at one rate. */
export interface FeeSum extends Rate {
  readonly member: string;
  readonly kind: FeeKind;
  fills: number;
  shares: number;
  /** Those among them that were later broken. */
  brokenFills: number;
  brokenShares: number;
}

interface FeeSums {
  readonly sums: readonly FeeSum[];
  readonly breaks: readonly string[];
}

/** It holds a function, so the store is given one day at a time, which it folds on its own thread. */
interface FeeOptions extends KnownBreaks {
  feeOf(trade: TradeEvent, role: TradeRole): FillFee;
}

export const FEE_SUMS: Projection<FeeSums, FeeSums, FeeOptions> = {
  module: import.meta.url,
  name: 'FEE_SUMS',
  start({ options: { feeOf, brokenTrades } }) {
    const sums = new Map<string, FeeSum>();
    const breaks: string[] = [];

    function count(trade: TradeEvent, role: TradeRole): void {
      const { kind, code, rate } = feeOf(trade, role);
      const member = trade[`${role}Member`];
      const key = `${kind} ${code} ${rate} ${member}`;
      const sum = sums.get(key) ?? { member, kind, code, rate, fills: 0, shares: 0, brokenFills: 0, brokenShares: 0 };
      sums.set(key, sum);
      sum.fills++;
      sum.shares += trade.qty;
      if (!brokenTrades?.has(trade.tradeId)) return;
      sum.brokenFills++;
      sum.brokenShares += trade.qty;
    }

    return {
      add({ events }) {
        for (const event of events) {
          if (event.type === 'broken') breaks.push(event.tradeId);
          if (event.type === 'trade') for (const role of TRADE_ROLES) count(event, role);
        }
      },
      checkpoint: () => ({ sums: [...sums.values()], breaks }),
    };
  },
  merge: (parts) => ({ sums: parts.flatMap(({ sums }) => sums), breaks: parts.flatMap(({ breaks }) => breaks) }),
};

const SCHEMA = `CREATE TABLE fee_sums (
  run INTEGER, member TEXT, kind TEXT, code TEXT, rate TEXT,
  fills INTEGER NOT NULL, shares INTEGER NOT NULL, broken_fills INTEGER NOT NULL, broken_shares INTEGER NOT NULL,
  PRIMARY KEY (run, member, kind, code, rate)
) STRICT, WITHOUT ROWID`;

/** Each day's sums, so that a statement reads only the commands that are new. */
export function feeStore(options: FeeOptions): StoredProjection<FeeSums, FeeSums, FeeOptions> {
  return {
    projection: FEE_SUMS,
    options,
    version: 1,
    schema: SCHEMA,
    breaksIn: ({ breaks }) => breaks,
    save(db, run, { sums }) {
      const add = db.prepare(
        `INSERT INTO fee_sums VALUES (@run, @member, @kind, @code, @rate, @fills, @shares, @brokenFills, @brokenShares)
         ON CONFLICT DO UPDATE SET fills = fills + @fills, shares = shares + @shares,
           broken_fills = broken_fills + @brokenFills, broken_shares = broken_shares + @brokenShares`,
      );
      for (const sum of sums) add.run({ ...sum, run: run.id });
    },
    unsaved: () => ({ sums: [], breaks: [] }),
  };
}

export const SUMS_OF_RUN = `SELECT member, kind, code, rate, fills, shares,
  broken_fills AS brokenFills, broken_shares AS brokenShares FROM fee_sums WHERE run = ?`;
