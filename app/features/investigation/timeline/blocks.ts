import type { Nanos } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import { pack, unpack } from '../input/scratch-db.ts';
import { concerns, type Filter, idOf, membersOf, type Outcome, type Step, type StepInput } from '../input/steps.ts';

const CACHED_BLOCKS = 16;

export type Direction = 'back' | 'forward';

/** A timeline's steps, packed a block to a row. */
export class Blocks {
  readonly #db: Db;
  readonly #cache = new Map<number, readonly Step[]>();

  constructor(db: Db) {
    this.#db = db;
  }

  /** `lastTime` is the latest so far. Returns the orders that the block acts on. */
  write(firstSeq: number, moves: readonly StepInput[], outcomes: readonly Outcome[], lastTime?: Nanos): Set<string> {
    const { named, moved } = ordersIn(moves, outcomes);
    const parties = new Set<string>();
    for (const outcome of outcomes) {
      parties.add(partyKey(outcome.symbol, undefined));
      for (const member of membersOf(outcome)) parties.add(partyKey(outcome.symbol, member));
    }
    const ids = `\n${[...named].join('\n')}\n${[...moved].join('\t\n')}\t`;
    this.#db.prepare('INSERT INTO blocks VALUES (?, ?, ?)').run(firstSeq, pack(moves), pack(outcomes));
    this.#db.prepare('INSERT INTO block_keys VALUES (?, ?, ?)').run(firstSeq, lastTime ?? null, [...parties].join(''));
    this.#db.prepare('INSERT INTO block_orders VALUES (?, ?)').run(firstSeq, Buffer.from(ids));
    for (const id of moved) named.add(id);
    return named;
  }

  /** The moves after step `afterSeq`, up to and including `lastSeq`. */
  *moves(afterSeq: number, lastSeq: number): Generator<StepInput> {
    for (let seq = afterSeq + 1; seq <= lastSeq; ) {
      const first = this.#firstOf(seq);
      const moves = this.#cache.get(first) ?? unpack<StepInput[]>(this.#column('moves', first));
      yield* moves.slice(seq - first, lastSeq - first + 1);
      seq = first + moves.length;
    }
  }

  step(seq: number): Step | undefined {
    const first = this.#firstOf(seq);
    return first === 0 ? undefined : this.read(first)[seq - first];
  }

  /** The steps that concern a symbol and member, from `seq` itself in one direction, in at most `maxBlocks` blocks. */
  *walk(seq: number, direction: Direction, filter: Filter, maxBlocks: number): Generator<Step> {
    const isBack = direction === 'back';
    const { symbol, member } = filter;
    const keys = symbol === undefined ? [`\t${member ?? ''}\n`] : [partyKey(symbol, member), partyKey('', member)];
    const next = this.#db
      .prepare<unknown[], number>(
        `SELECT first_seq FROM block_keys WHERE first_seq ${isBack ? '<=' : '>='} ? AND (instr(parties, ?) OR instr(parties, ?))
         ORDER BY first_seq ${isBack ? 'DESC' : ''} LIMIT 1`,
      )
      .pluck();
    let from = this.#firstOf(seq);
    for (let count = 0; count < maxBlocks; count++) {
      const first = next.get(from, keys[0], keys.at(-1));
      if (first === undefined) return;
      const steps = this.read(first).filter((step) => (isBack ? step.seq <= seq : step.seq >= seq));
      for (const step of isBack ? steps.reverse() : steps) if (concerns(step, filter)) yield step;
      from = isBack ? first - 1 : first + 1;
    }
  }

  /** The last step at or before `time`, or 0. */
  seqAt(time: Nanos, lastSeq: number): number {
    const later = this.#db.prepare<[Nanos], number>('SELECT first_seq FROM block_keys WHERE last_time > ? LIMIT 1');
    const first = later.pluck().get(time);
    const after = first && this.read(first).find((step) => step.time !== undefined && BigInt(step.time) > time);
    return after ? after.seq - 1 : lastSeq;
  }

  /** The blocks in which an order is named, or in which it only moved with the market. */
  ofOrder(id: string, how: 'named' | 'moved'): number[] {
    return this.#holding(how === 'named' ? `\n${id}\n` : `\n${id}\t`);
  }

  /** The ids, such as `MPID:ClOrdID`, that end in a bare ClOrdID. */
  idsEndingIn(clOrdId: string): string[] {
    const ids = this.#db.prepare<[number], Buffer>('SELECT ids FROM block_orders WHERE first_seq = ?').pluck();
    const found = this.#holding(`:${clOrdId}\n`).flatMap((first) =>
      String(ids.get(first))
        .split('\n')
        .filter((id) => id.endsWith(`:${clOrdId}`)),
    );
    return [...new Set(found)];
  }

  read(firstSeq: number): readonly Step[] {
    const cached = this.#cache.get(firstSeq);
    if (cached) return cached;
    const moves = unpack<StepInput[]>(this.#column('moves', firstSeq));
    const steps = unpack<Outcome[]>(this.#column('outcomes', firstSeq)).map((outcome, index) =>
      Object.assign(outcome, moves[index] as StepInput, { seq: firstSeq + index }),
    );
    if (this.#cache.size === CACHED_BLOCKS) this.#cache.delete(this.#cache.keys().next().value as number);
    this.#cache.set(firstSeq, steps);
    return steps;
  }

  #holding(text: string): number[] {
    const blocks = this.#db.prepare<[Buffer], number>('SELECT first_seq FROM block_orders WHERE instr(ids, ?)');
    return blocks.pluck().all(Buffer.from(text));
  }

  #firstOf(seq: number): number {
    const first = this.#db.prepare<[number], number | null>('SELECT max(first_seq) FROM blocks WHERE first_seq <= ?');
    return first.pluck().get(seq) ?? 0;
  }

  #column(name: 'moves' | 'outcomes', firstSeq: number): Buffer {
    return this.#db.prepare(`SELECT ${name} FROM blocks WHERE first_seq = ?`).pluck().get(firstSeq) as Buffer;
  }
}

function partyKey(symbol = '', member = ''): string {
  return `\n${symbol}\t${member}\n`;
}

/** A peg moves with every quote, so moves are listed apart from what happens to an order only a few times. */
function ordersIn(moves: readonly StepInput[], outcomes: readonly Outcome[]): Record<'named' | 'moved', Set<string>> {
  const [named, moved] = [new Set<string>(), new Set<string>()];
  const name = (id: string | undefined): unknown => id !== undefined && named.add(id);
  for (const { input, instead } of moves) {
    name(idOf(input));
    if (instead) for (const command of instead) name(idOf(command));
  }
  for (const { events } of outcomes) {
    for (const event of events) {
      if (event.type === 'repriced') moved.add(event.id);
      else if (event.type === 'trade') for (const id of [event.taker, event.maker]) name(id);
      else if (event.type === 'cancelled' || event.type === 'routed') name(event.id);
    }
  }
  return { named, moved };
}
