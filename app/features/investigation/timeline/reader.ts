import { Engine } from '../../../../engine/index.ts';
import { MarketDataBook } from '../../../formats/market-data/book.ts';
import type { MarketChange } from '../../../formats/records.ts';
import type { Db } from '../../../store/database.ts';
import type { Blocks } from './blocks.ts';
import { checkpointBefore, loadCheckpoint, playInput } from './checkpoints.ts';

/** The books at one position. Deep orders that nothing is about to touch may be left out: see `thinning.ts`. */
export interface Position {
  readonly engine: Engine;
  /** Set in place of the engine's book when the timeline is of market data. */
  readonly market: MarketDataBook | undefined;
}

/** Rebuilds the books at any step: from where it last was if that is on the way, and otherwise from a checkpoint. */
export class Reader {
  readonly #db: Db;
  readonly #timeline: { readonly blocks: Blocks };
  #held: { readonly checkpoint: number; seq: number; readonly position: Position } | undefined;

  constructor(db: Db, timeline: { readonly blocks: Blocks }) {
    this.#db = db;
    this.#timeline = timeline;
  }

  /** To look at, until the next call. */
  after(seq: number): Position {
    return this.#reach(seq, seq);
  }

  /** To look at, until the next call. */
  before(seq: number): Position {
    return this.#reach(seq - 1, seq);
  }

  /** For the caller to give it step `seq`'s own command. `isFaithful` says that this is what the timeline played. */
  takeBefore(seq: number, isFaithful: boolean): Position {
    const position = this.before(seq);
    if (isFaithful && this.#held) this.#held.seq = seq;
    else this.#held = undefined;
    return position;
  }

  #reach(seq: number, nextSeq: number): Position {
    const checkpoint = checkpointBefore(this.#db, nextSeq);
    if (this.#held?.checkpoint !== checkpoint || this.#held.seq > seq) {
      const books = loadCheckpoint(this.#db, checkpoint);
      const position = {
        engine: Engine.restore(books.engine),
        market: books.market && MarketDataBook.restore(books.market),
      };
      this.#held = { checkpoint, seq: checkpoint, position };
    }
    const held = this.#held;
    const { engine, market } = held.position;
    for (const move of this.#timeline.blocks.moves(held.seq, seq)) {
      held.seq++;
      if (market) market.apply(move.input as MarketChange, held.seq);
      else playInput(engine, move);
    }
    return held.position;
  }
}
