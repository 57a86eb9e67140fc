import type { TradeEvent } from '../../../engine/events.ts';
import type { Decimal } from '../../../engine/price.ts';
import type { Db } from '../../store/database.ts';
import type { TradingDay } from '../../store/journal.ts';
import { costOf, formatMoney } from './money.ts';
import { type FeeKind, type Rate, type Rates, ZERO_RATES } from './vocabulary.ts';

export const TRADE_ROLES = ['taker', 'maker'] as const;

export type TradeRole = (typeof TRADE_ROLES)[number];

export interface FillFee extends Rate {
  readonly kind: FeeKind;
  /** For the whole fill. It is never rounded. */
  readonly amount: Decimal;
}

type PricedDay = Pick<TradingDay, 'id' | 'day' | 'venue'>;

/** SR-BYX-2012-019, "Fee Structure of Program". */
export function feeKindOf({ retail, interest, outsideProgram }: TradeEvent, role: TradeRole): FeeKind {
  const isRetail = retail !== undefined && !outsideProgram;
  if (role === 'taker') return isRetail ? 'retail' : 'remove';
  if (interest === 'rpi' || interest === 'enhanced-rpi') return 'rpi';
  return isRetail && interest === 'hidden' ? 'hidden' : 'add';
}

/** Prices fills as they happen and again for statements. It asks the database each time, so the two cannot differ. */
export class FeePricer {
  readonly #find: (day: PricedDay, seq: number) => { id: number; rates: string } | undefined;
  #last = { text: '', rates: ZERO_RATES };

  constructor(db: Db) {
    const find = db.prepare<[string, string, number, number], { id: number; rates: string }>(
      `SELECT id, rates FROM fee_schedules WHERE venue = ? AND effective_day <= ? AND (after_day_id, after_seq) < (?, ?)
       ORDER BY effective_day DESC, id DESC LIMIT 1`,
    );
    this.#find = ({ id, day, venue }, seq) => find.get(venue, day, id, seq);
  }

  /** The schedule that prices the day's entry `seq`, if any does. */
  scheduleAt(day: PricedDay, seq: number): number | undefined {
    return this.#find(day, seq)?.id;
  }

  feeOf(day: PricedDay, trade: TradeEvent, role: TradeRole): FillFee {
    const kind = feeKindOf(trade, role);
    const { code, rate } = this.#ratesAt(day, trade.seq)[kind];
    return { kind, code, rate, amount: formatMoney(costOf(trade.qty, rate)) };
  }

  #ratesAt(day: PricedDay, seq: number): Rates {
    const text = this.#find(day, seq)?.rates;
    if (text === undefined) return ZERO_RATES;
    if (text !== this.#last.text) this.#last = { text, rates: JSON.parse(text) };
    return this.#last.rates;
  }
}
