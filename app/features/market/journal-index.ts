import type { Db, Statement } from '../../store/database.ts';

/**
 * Named lists of one day's command numbers, such as those that made a symbol's trades. A list grows in memory and is
 * stored a chunk at a time, so a command costs no write of its own.
 */
export class JournalIndex {
  readonly #db: Db;
  readonly #dayId: number;
  readonly #chunks: Statement<[number, string, number], string>;
  readonly #unsaved = new Map<string, number[]>();

  constructor(db: Db, dayId: number) {
    this.#db = db;
    this.#dayId = dayId;
    this.#chunks = db
      .prepare<[number, string, number], string>(
        'SELECT seqs FROM market_index WHERE day_id = ? AND list = ? AND last_seq > ? ORDER BY last_seq DESC',
      )
      .pluck();
  }

  add(list: string, seq: number): void {
    const seqs = this.#unsaved.get(list);
    if (!seqs) this.#unsaved.set(list, [seq]);
    else if (seqs.at(-1) !== seq) seqs.push(seq);
  }

  /** The last `limit` numbers above `afterSeq`, newest first. */
  latest(list: string, afterSeq: number, limit: number): number[] {
    const found: number[] = [];
    for (const chunk of this.#newestChunks(list, afterSeq)) {
      found.push(...chunk.slice(found.length - limit).toReversed());
      if (found.length === limit) break;
    }
    return found.filter((seq) => seq > afterSeq);
  }

  /** Call `saved` once the transaction is on disk. */
  save(): void {
    this.#db.prepare('DELETE FROM market_index WHERE day_id < ?').run(this.#dayId);
    const insert = this.#db.prepare('INSERT OR REPLACE INTO market_index VALUES (?, ?, ?, ?)');
    for (const [list, seqs] of this.#unsaved) insert.run(this.#dayId, list, seqs.at(-1), JSON.stringify(seqs));
  }

  saved(): void {
    this.#unsaved.clear();
  }

  *#newestChunks(list: string, afterSeq: number): Generator<readonly number[]> {
    yield this.#unsaved.get(list) ?? [];
    for (const json of this.#chunks.iterate(this.#dayId, list, afterSeq)) yield JSON.parse(json);
  }
}
