import {
  type Command,
  Engine,
  type EngineEvent,
  type EngineSnapshot,
  type Rulebook,
} from '../../../../engine/index.ts';

/** Going back rebuilds the book, so a log that is wrong throughout is followed only for so many rebuilt orders. */
const REWIND_BUDGET = 5_000_000;
/** Commands since the last snapshot. A book larger than this is copied less often. */
const MOST_HELD = 100_000;
const COST_OF_A_REWIND = 20;

/** An engine that can take back its latest command. */
export class RewindableEngine {
  engine: Engine;
  #base: EngineSnapshot;
  #since: (readonly [seq: number, command: Command])[] = [];
  #budget = REWIND_BUDGET;

  constructor(rulebook: Rulebook) {
    this.engine = new Engine(rulebook);
    this.#base = this.engine.snapshot();
  }

  /** Under `seq`, unless that is used up, so that one symbol of a journal gives its trades their recorded ids. */
  apply(command: Command, seq = 0): readonly EngineEvent[] {
    if (this.#since.length >= Math.max(MOST_HELD, this.#base.orders.length)) this.#rebase();
    const at = Math.max(seq, this.engine.seq + 1);
    this.#since.push([at, command]);
    return this.engine.applyAt(at, command);
  }

  /** False, with nothing changed, once the budget is spent. */
  takeBack(): boolean {
    if (this.#budget <= 0) return false;
    const engine = Engine.restore(this.#base);
    for (const [seq, command] of this.#since.slice(0, -1)) engine.applyAt(seq, command);
    this.#budget -= COST_OF_A_REWIND;
    for (const symbol of engine.symbols()) this.#budget -= 1 + (engine.symbol(symbol)?.restingOrders ?? 0);
    this.engine = engine;
    this.#rebase();
    return true;
  }

  #rebase(): void {
    this.#since = [];
    this.#base = this.engine.snapshot();
  }
}
