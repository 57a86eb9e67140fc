import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Db, Statement } from '../../store/database.ts';
import type { JournalEntry } from '../../store/journal.ts';
import type { Venue } from '../../venue/venue.ts';

/** Keeps each commit short, since orders wait behind it. */
const ROWS_PER_COMMIT = 250;

const NUMBERS_PER_SLICE = 10_000;

/** The list of a symbol's trades, or of every trade. */
export const tradeList = (symbol = ''): string => `trades:${symbol}`;
export const rliList = (symbol: string): string => `rli:${symbol}`;
/** A command is in it once for each of the member's fills, so that a place in the list is a row of the blotter. */
export const fillList = (member: string): string => `fills:${member}`;
export const rejectList = (member: string): string => `rejects:${member}`;
export const BREAKS = 'breaks';

/**
 * Named lists of one day's command numbers, such as those that made a symbol's trades. A list grows in memory and is
 * stored a chunk at a time, so a command costs no write of its own.
 */
export class JournalIndex {
  readonly #db: Db;
  readonly #dayId: number;
  readonly #chunks: Statement<[number, string, number, number], string>;
  readonly #unsaved = new Map<string, number[]>();
  readonly #members: Set<string>;

  constructor(db: Db, dayId: number) {
    this.#db = db;
    this.#dayId = dayId;
    this.#chunks = db
      .prepare<[number, string, number, number], string>(
        `SELECT seqs FROM market_index WHERE day_id = ? AND list = ? AND last_seq > ? AND last_seq < ?
         ORDER BY last_seq DESC LIMIT 1`,
      )
      .pluck();
    const members = db.prepare<[number], string>(
      `SELECT substr(list, instr(list, ':') + 1) FROM market_index
       WHERE day_id = ? AND (list GLOB 'fills:*' OR list GLOB 'rejects:*')`,
    );
    this.#members = new Set(members.pluck().all(dayId));
  }

  /** Those with a fill or a reject today. */
  get members(): ReadonlySet<string> {
    return this.#members;
  }

  add(entry: JournalEntry): void {
    const { seq } = entry;
    for (const event of entry.events) {
      switch (event.type) {
        case 'trade':
          this.#appendOnce(tradeList(event.symbol), seq);
          this.#appendOnce(tradeList(), seq);
          this.#appendFor(event.takerMember, fillList, seq);
          this.#appendFor(event.makerMember, fillList, seq);
          break;
        case 'broken':
          this.#appendOnce(BREAKS, seq);
          break;
        case 'rli':
          this.#appendOnce(rliList(event.symbol), seq);
          break;
        case 'rejected':
          this.#appendFor(requesterOf(entry), rejectList, seq);
          break;
        default:
          event.type satisfies 'accepted' | 'replaced' | 'repriced' | 'cancelled' | 'routed' | 'nbbo';
      }
    }
  }

  /** The last `limit` numbers above `afterSeq`, newest first. */
  latest(list: string, afterSeq: number, limit = Number.POSITIVE_INFINITY): number[] {
    const found: number[] = [];
    for (const slice of this.#slices(list, afterSeq, limit)) found.push(...slice);
    return found;
  }

  /** As `latest`, for a read that may be long: orders are matched between its slices. */
  async *scan(list: string, afterSeq: number, limit = Number.POSITIVE_INFINITY): AsyncGenerator<number[]> {
    for (const slice of this.#slices(list, afterSeq, limit)) {
      yield slice;
      if (slice.length === NUMBERS_PER_SLICE) await nextTurn();
    }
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

  #appendOnce(list: string, seq: number): void {
    if (this.#unsaved.get(list)?.at(-1) !== seq) this.#append(list, seq);
  }

  #appendFor(member: string | undefined, listOf: (member: string) => string, seq: number): void {
    if (member === undefined) return;
    this.#members.add(member);
    this.#append(listOf(member), seq);
  }

  #append(list: string, seq: number): void {
    const seqs = this.#unsaved.get(list);
    if (seqs) seqs.push(seq);
    else this.#unsaved.set(list, [seq]);
  }

  *#slices(list: string, afterSeq: number, limit: number): Generator<number[]> {
    let slice: number[] = [];
    let left = limit;
    let below = Number.POSITIVE_INFINITY;
    for (const chunk of this.#newestChunks(list, afterSeq, limit)) {
      // Chunks overlap if the console stopped between saving them and saving its checkpoint.
      for (let at = chunk.findLastIndex((seq) => seq < below); at >= 0 && left > 0; at--, left--) {
        below = chunk[at] as number;
        if (below <= afterSeq) break;
        if (slice.push(below) < NUMBERS_PER_SLICE) continue;
        yield slice;
        slice = [];
      }
      if (left === 0 || below <= afterSeq) break;
    }
    yield slice;
  }

  /** Holds no statement open, and copies what a save would change, so its reader may pause. */
  *#newestChunks(list: string, afterSeq: number, limit: number): Generator<readonly number[]> {
    const unsaved = this.#unsaved.get(list) ?? [];
    yield unsaved.slice(-limit);
    for (let before = Number.MAX_SAFE_INTEGER; ; ) {
      const json = this.#chunks.get(this.#dayId, list, afterSeq, before);
      if (json === undefined) return;
      const chunk: number[] = JSON.parse(json);
      before = chunk.at(-1) as number;
      yield chunk;
    }
  }
}

/** The member whose request it was. A cancel or a replace names none, but a port's order ids begin with theirs. */
function requesterOf({ command, source }: JournalEntry): string | undefined {
  if (command.type === 'order') return command.member;
  return 'id' in command && source.startsWith('port:') ? command.id.split(':', 1)[0] : undefined;
}
