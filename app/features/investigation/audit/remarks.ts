import type { Db } from '../../../store/database.ts';
import type { UncheckedTrade } from './vocabulary.ts';

/** A break or a correction, at the step that made it. */
export interface Amendment {
  readonly seq: number;
  readonly time: string | null;
  readonly tradeSeq: number;
  readonly taker: string | null;
  readonly maker: string | null;
  /** The shares that no longer count. */
  readonly broken: number;
  readonly text: string;
  /** The same, with neither order named. */
  readonly forParty: string;
}

/** What is no divergence, but must be told with one, or with an order's story. */
export type Remark =
  | ({ readonly kind: 'unchecked' } & UncheckedTrade)
  | ({ readonly kind: 'amendment' } & Amendment)
  | { readonly kind: 'doubt'; readonly seq: number; readonly text: string };

export class Remarks {
  readonly #db: Db;

  constructor(db: Db) {
    this.#db = db;
  }

  write(remark: Remark): void {
    const symbol = remark.kind === 'unchecked' ? remark.symbol : null;
    const tradeSeq = remark.kind === 'amendment' ? remark.tradeSeq : null;
    const insert = this.#db.prepare('INSERT INTO remarks VALUES (?, ?, ?, ?, ?)');
    insert.run(remark.kind, remark.seq, symbol, tradeSeq, JSON.stringify(remark));
  }

  uncheckedCount(): number {
    return this.#db.prepare("SELECT count(*) FROM remarks WHERE kind = 'unchecked'").pluck().get() as number;
  }

  unchecked(limit: number, offset = 0): UncheckedTrade[] {
    return this.#select('unchecked', 'ORDER BY seq, rowid LIMIT ? OFFSET ?', limit, offset);
  }

  uncheckedAt(seq: number): UncheckedTrade[] {
    return this.#select('unchecked', 'AND seq = ? ORDER BY rowid', seq);
  }

  lacksOrdersIn(symbol: string): boolean {
    return this.#select('unchecked', 'AND symbol = ? LIMIT 1', symbol).length > 0;
  }

  amendmentsAt(seq: number): Amendment[] {
    return this.#select('amendment', 'AND seq = ?', seq);
  }

  /** Of the trades that steps `firstSeq` to `lastSeq` made. */
  amendmentsOf(firstSeq: number, lastSeq = firstSeq): Amendment[] {
    return this.#select('amendment', 'AND trade_seq BETWEEN ? AND ? ORDER BY seq', firstSeq, lastSeq);
  }

  doubtsAt(seq: number): string[] {
    return this.#select<{ text: string }>('doubt', 'AND seq = ?', seq).map(({ text }) => text);
  }

  #select<Row>(kind: Remark['kind'], clause: string, ...values: unknown[]): Row[] {
    const rows = this.#db.prepare<unknown[], string>(`SELECT remark FROM remarks WHERE kind = ? ${clause}`).pluck();
    return rows.all(kind, ...values).map((json) => {
      const { kind: _, ...row } = JSON.parse(json);
      return row;
    });
  }
}
