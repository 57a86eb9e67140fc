import type { Step } from '../../replay/core/step.ts';
import type { Db, Statement } from '../../store/database.ts';
import type { Venue } from '../../venue/venue.ts';

/** Keeps each commit short, since orders wait behind it. */
const ROWS_PER_COMMIT = 250;

/** The list of a symbol's trades, or of every trade. */
export const tradeList = (symbol = ''): string => `trades:${symbol}`;
export const rliList = (symbol: string): string => `rli:${symbol}`;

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

  add({ seq, events }: Step): void {
    for (const event of events) {
      switch (event.type) {
        case 'trade':
          this.#append(tradeList(event.symbol), seq);
          this.#append(tradeList(), seq);
          break;
        case 'rli':
          this.#append(rliList(event.symbol), seq);
          break;
        default:
          event.type satisfies
            | 'accepted'
            | 'rejected'
            | 'replaced'
            | 'repriced'
            | 'cancelled'
            | 'routed'
            | 'broken'
            | 'print'
            | 'nbbo';
      }
    }
  }

  /** The last `limit` numbers above `afterSeq`, newest first. */
  latest(list: string, afterSeq: number, limit: number): number[] {
    const found: number[] = [];
    for (const chunk of this.#newestChunks(list, afterSeq)) {
      // Chunks overlap if the console stopped between saving them and saving its checkpoint.
      const below = found.at(-1) ?? Number.POSITIVE_INFINITY;
      const end = chunk.findLastIndex((seq) => seq < below) + 1;
      found.push(...chunk.slice(Math.max(0, end - (limit - found.length)), end).reverse());
      if (found.length === limit) break;
    }
    return found.filter((seq) => seq > afterSeq);
  }

  /** Stores every list as far as `upToSeq`, and drops those of earlier days, in many short commits. */
  async save(venue: Venue, upToSeq: number): Promise<void> {
    const insert = this.#db.prepare('INSERT OR REPLACE INTO market_index VALUES (?, ?, ?, ?)');
    for (const lists = [...this.#unsaved]; lists.length > 0; ) {
      await venue.transact(({ afterCommit }) => {
        for (const [list, seqs] of lists.splice(-ROWS_PER_COMMIT)) {
          const chunk = seqs.filter((seq) => seq <= upToSeq);
          if (chunk.length > 0) insert.run(this.#dayId, list, chunk.at(-1), JSON.stringify(chunk));
          afterCommit(() => (chunk.length === seqs.length ? this.#unsaved.delete(list) : seqs.splice(0, chunk.length)));
        }
      });
    }
    const drop = this.#db.prepare(
      `DELETE FROM market_index WHERE (day_id, list, last_seq) IN
         (SELECT day_id, list, last_seq FROM market_index WHERE day_id < ? LIMIT ${ROWS_PER_COMMIT})`,
    );
    while ((await venue.transact(() => drop.run(this.#dayId).changes)) > 0);
  }

  #append(list: string, seq: number): void {
    const seqs = this.#unsaved.get(list);
    if (!seqs) this.#unsaved.set(list, [seq]);
    else if (seqs.at(-1) !== seq) seqs.push(seq);
  }

  *#newestChunks(list: string, afterSeq: number): Generator<readonly number[]> {
    yield this.#unsaved.get(list) ?? [];
    for (const json of this.#chunks.iterate(this.#dayId, list, afterSeq)) yield JSON.parse(json);
  }
}
