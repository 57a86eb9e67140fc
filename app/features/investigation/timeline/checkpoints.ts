import { type Command, Engine, type EngineEvent, type EngineSnapshot } from '../../../../engine/index.ts';
import type { MarketSnapshot } from '../../../formats/market-data/book.ts';
import type { Db } from '../../../store/database.ts';
import { pack, unpack } from '../input/scratch-db.ts';
import type { StepInput } from '../input/steps.ts';
import { thinned } from './thinning.ts';

const MIN_INTERVAL = 8_192;

export interface Books {
  readonly engine: EngineSnapshot;
  readonly market?: MarketSnapshot;
}

/** The steps from one checkpoint to the next, and the orders that they touch. */
interface Interval {
  readonly afterSeq: number;
  readonly moves: StepInput[];
  readonly touched: Set<string>;
}

/**
 * Saves the books every so often. A checkpoint is written only when its interval is over, thinned to the orders that
 * the interval needs. A deep book is slow to copy, so one copy serves several intervals: thinned for all of them, it is
 * played forward to each.
 */
export class CheckpointWriter {
  readonly #db: Db;
  readonly #snapshot: () => Books;
  #books: Books | undefined;
  #intervals: Interval[] = [];
  #length = MIN_INTERVAL;

  constructor(db: Db, snapshot: () => Books) {
    this.#db = db;
    this.#snapshot = snapshot;
  }

  /** Call it before each step, with the number of the one before. */
  begin(seq: number): void {
    if (this.#books) return;
    this.#books = this.#snapshot();
    this.#intervals = [intervalAfter(seq)];
  }

  touch(events: readonly EngineEvent[]): void {
    const ids = events.flatMap((event) =>
      event.type === 'trade' ? [event.taker, event.maker] : 'id' in event ? event.id : [],
    );
    for (const id of ids) this.#intervals.at(-1)?.touched.add(id);
  }

  /** Takes a block's moves and the orders that they touch. With `isEnd`, all that is held is written. */
  add(moves: readonly StepInput[], touched: Iterable<string>, isEnd: boolean): void {
    const [books, first, last] = [this.#books, this.#intervals[0], this.#intervals.at(-1)];
    if (!books || !first || !last) return;
    last.moves.push(...moves);
    for (const id of touched) last.touched.add(id);
    if (!isEnd && last.moves.length < this.#length) return;
    const seq = last.afterSeq + last.moves.length;
    if (isEnd || seq - first.afterSeq >= books.engine.orders.length / 2) this.#write(books);
    else this.#intervals.push(intervalAfter(seq));
  }

  #write({ engine: whole, market }: Books): void {
    const intervals = this.#intervals;
    const insert = this.#db.prepare('INSERT OR REPLACE INTO checkpoints VALUES (?, ?)');
    const copy =
      intervals.length > 1
        ? Engine.restore(thinned(whole, new Set(intervals.flatMap(({ touched }) => [...touched]))))
        : undefined;
    for (const { afterSeq, moves, touched } of intervals) {
      const engine = thinned(copy?.snapshot() ?? whole, touched);
      insert.run(afterSeq, pack({ engine, market }));
      if (copy) for (const move of moves) playInput(copy, move);
      // Many symbols make a checkpoint large however it is thinned. Fewer of them keep their cost level for each step.
      const size =
        market?.books.reduce((sum, book) => sum + 1 + book.orders.length, 0) ??
        engine.orders.length + engine.symbols.length;
      this.#length = Math.max(MIN_INTERVAL, size);
    }
    [this.#books, this.#intervals] = [undefined, []];
  }
}

function intervalAfter(afterSeq: number): Interval {
  return { afterSeq, moves: [], touched: new Set() };
}

export function playInput(engine: Engine, { input, instead }: StepInput): void {
  if (instead) for (const command of instead) engine.apply(command);
  else engine.apply(input as Command);
}

/** The checkpoint from which step `seq` can be played. */
export function checkpointBefore(db: Db, seq: number): number {
  return db.prepare<[number], number | null>('SELECT max(seq) FROM checkpoints WHERE seq < ?').pluck().get(seq) ?? 0;
}

export function loadCheckpoint(db: Db, seq: number): Books {
  return unpack(db.prepare('SELECT state FROM checkpoints WHERE seq = ?').pluck().get(seq) as Buffer);
}
