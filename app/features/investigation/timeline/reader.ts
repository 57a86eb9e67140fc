import { type Command, Engine } from '../../../../engine/index.ts';
import type { MarketChange } from '../../../formats/common/records.ts';
import { MarketDataBook } from '../../../formats/market-data/book.ts';
import type { Db } from '../../../store/database.ts';
import type { Blocks } from './blocks.ts';
import { type Books, checkpointBefore, loadCheckpoint } from './checkpoints.ts';

/**
 * Rebuilds the books at any step: from where it last was if that is on the way, and otherwise from a checkpoint. They
 * may lack deep orders, and are valid until the next call.
 */
export class BookReader {
  readonly #db: Db;
  readonly #blocks: Blocks;
  #held: { readonly checkpoint: number; seq: number; readonly books: Books } | undefined;

  constructor(db: Db, blocks: Blocks) {
    this.#db = db;
    this.#blocks = blocks;
  }

  after(seq: number): Books {
    return this.#reach(seq, seq);
  }

  before(seq: number): Books {
    return this.#reach(seq - 1, seq);
  }

  /** The last step, up to `seq`, after which the books were saved. */
  checkpointUpTo(seq: number): number {
    return checkpointBefore(this.#db, seq + 1);
  }

  /** The caller goes on to apply step `seq`'s command. `isAsPlayed` is false if the timeline played others instead. */
  takeBefore(seq: number, isAsPlayed: boolean): Books {
    const books = this.before(seq);
    if (isAsPlayed && this.#held) this.#held.seq = seq;
    else this.#held = undefined;
    return books;
  }

  #reach(seq: number, nextSeq: number): Books {
    const checkpoint = checkpointBefore(this.#db, nextSeq);
    if (this.#held?.checkpoint !== checkpoint || this.#held.seq > seq) {
      const { engine, market } = loadCheckpoint(this.#db, checkpoint);
      const books = { engine: Engine.restore(engine), market: market && MarketDataBook.restore(market) };
      this.#held = { checkpoint, seq: checkpoint, books };
    }
    const held = this.#held;
    const { engine, market } = held.books;
    for (const [at, input, instead] of this.#blocks.inputs(held.seq, seq)) {
      if (market) market.apply(input as MarketChange, at);
      else if (instead) for (const command of instead) engine.apply(command);
      else engine.applyAt(seqFor(engine, at), input as Command);
    }
    held.seq = seq;
    return held.books;
  }
}

/** A step's own number, unless commands played to follow the record have used it up. */
export function seqFor(engine: Engine, seq: number): number {
  return Math.max(seq, engine.seq + 1);
}
