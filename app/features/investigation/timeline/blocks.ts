import { basename } from 'node:path';
import type { Command } from '../../../../engine/commands.ts';
import type { CancelReason } from '../../../../engine/events.ts';
import type { Price } from '../../../../engine/price.ts';
import type { Recorded } from '../../../formats/common/records.ts';
import type { Step } from '../../../replay/core/step.ts';
import { idOf } from '../../../replay/recorded.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import type { Db, Statement } from '../../../store/database.ts';
import { type Packed, pack, unpack } from '../input/scratch-db.ts';
import { concerns, type Filter, type Outcome, type StepEvent, type StoredStep } from '../input/steps.ts';

const BLOCK_SEQS = 1_024;
const CACHED_BLOCKS = 16;
const NO_TIME = -(2n ** 63n);

export type Direction = 'back' | 'forward';

/** All that a seek needs of a step. Rows are lists because their field names would double the work of storing them. */
export type InputRow = readonly [seq: number, input: Step['input'], instead: readonly Command[] | null];

/** The two commonest events are lists too. */
type EventRow =
  | StepEvent
  | [id: string, symbol: string, repricedTo: Price | null]
  | [id: string, symbol: string, qty: number, reason: CancelReason];

type OutcomeRow = readonly [
  file: number,
  line: number,
  symbol: string | null,
  member: string | null,
  isPresumed: 0 | 1,
  ...events: EventRow[],
];

/** The block that is being filled. */
class OpenBlock {
  readonly firstSeq: number;
  readonly inputs: InputRow[] = [];
  readonly outcomes: OutcomeRow[] = [];
  /** The members that are active in each symbol. */
  readonly parties = new Map<string, Set<string>>();
  readonly named: string[] = [];
  /** A peg moves with every quote, so repricings are listed apart from what happens to an order only a few times. */
  readonly repriced = new Set<string>();
  /** Each an order's id and the venue's OrderID for it. */
  readonly orderIds = new Set<string>();

  constructor(firstSeq: number) {
    this.firstSeq = firstSeq;
  }

  add({ seq, input, line, presumed, recorded }: Step, file: number, outcome: Outcome): void {
    const { instead = null, symbol = null, member = null, events } = outcome;
    const members = this.parties.get(symbol ?? '') ?? new Set(['']);
    if (members.size === 1) this.parties.set(symbol ?? '', members);
    if (member !== null) members.add(member);
    const own = idOf(input);
    if (own !== undefined) this.named.push(own);
    if (instead) this.named.push(...instead.flatMap((command) => idOf(command) ?? []));

    for (const each of recorded)
      for (const [id, orderId] of orderIdsIn(each.recorded))
        if (id && orderId) this.orderIds.add(`${id}\v${orderId}\v\n`);

    const row: [...OutcomeRow] = [file, line, symbol, member, presumed ? 1 : 0];
    for (const event of events) {
      switch (event.type) {
        case 'accepted':
        case 'nbbo':
          continue;
        case 'repriced':
          this.repriced.add(event.id);
          row.push([event.id, event.symbol, event.price]);
          continue;
        case 'trade':
          for (const id of [event.taker, event.maker]) if (id !== undefined && id !== own) this.named.push(id);
          members.add(event.takerMember ?? '').add(event.makerMember ?? '');
          break;
        case 'cancelled':
          if (event.id !== own) this.named.push(event.id);
          row.push([event.id, event.symbol, event.qty, event.reason]);
          continue;
        case 'routed':
        case 'replaced':
          if (event.id !== own) this.named.push(event.id);
          break;
        case 'broken':
        case 'rejected':
        case 'rli':
        case 'print':
          break;
        default:
          event satisfies never;
      }
      row.push(event);
    }
    this.inputs.push([seq, input, instead]);
    this.outcomes.push(row);
  }
}

/** A timeline's steps, a block to a row. Blocks begin at the same `seq`s whether it holds one symbol or all. */
export class Blocks {
  readonly #db: Db;
  readonly #inserts: Readonly<Record<'steps' | 'keys' | 'orders', Statement>>;
  readonly #cache = new Map<number, readonly StoredStep[]>();
  readonly #files: string[] = [];
  /** The `time` and `clock` of each step in the open block. */
  readonly #times = new BigInt64Array(2 * BLOCK_SEQS);
  #open = new OpenBlock(1);
  #latest: Nanos | undefined;

  constructor(db: Db) {
    this.#db = db;
    this.#inserts = {
      steps: db.prepare('INSERT OR REPLACE INTO blocks VALUES (?, ?, ?, ?)'),
      keys: db.prepare('INSERT OR REPLACE INTO block_keys VALUES (?, ?, ?)'),
      orders: db.prepare('INSERT OR REPLACE INTO block_orders VALUES (?, ?)'),
    };
  }

  add(step: Step, outcome: Outcome): void {
    const { seq, time, clock, file } = step;
    if (seq >= this.#open.firstSeq + BLOCK_SEQS) {
      this.flush();
      this.#open = new OpenBlock(seq - ((seq - 1) % BLOCK_SEQS));
    }
    const at = 2 * this.#open.inputs.length;
    this.#times[at] = time ?? NO_TIME;
    this.#times[at + 1] = clock ?? NO_TIME;
    if (clock !== undefined && (this.#latest === undefined || clock > this.#latest)) this.#latest = clock;
    const known = this.#files.indexOf(file);
    this.#open.add(step, known < 0 ? this.#files.push(file) - 1 : known, outcome);
  }

  /** Writes the open block, which may still grow and be written again. */
  flush(): void {
    const { firstSeq, inputs, outcomes, parties, named, repriced, orderIds } = this.#open;
    if (inputs.length === 0) return;
    const times = Buffer.from(this.#times.buffer, 0, 2 * inputs.length * BigInt64Array.BYTES_PER_ELEMENT);
    let keys = '';
    for (const [symbol, members] of parties) for (const member of members) keys += partyKey(symbol, member);
    this.#inserts.steps.run(firstSeq, pack(inputs), pack(outcomes), times);
    this.#inserts.keys.run(firstSeq, this.#latest ?? null, keys);
    this.#inserts.orders.run(
      firstSeq,
      Buffer.from(`\n${named.join('\n')}\n${[...orderIds].join('')}${[...repriced].join('\t\n')}\t`),
    );
    this.#cache.delete(firstSeq);
  }

  /** The inputs after step `afterSeq`, up to and including `lastSeq`. */
  *inputs(afterSeq: number, lastSeq: number): Generator<InputRow> {
    if (afterSeq >= lastSeq) return;
    const blocks = this.#db.prepare<number[], Packed>('SELECT inputs FROM blocks WHERE first_seq BETWEEN ? AND ?');
    for (const packed of blocks.pluck().all(this.#firstOf(afterSeq + 1), lastSeq)) {
      yield* unpack<InputRow[]>(packed).filter(([seq]) => seq > afterSeq && seq <= lastSeq);
    }
  }

  step(seq: number): StoredStep | undefined {
    const first = this.#firstOf(seq);
    return first === 0 ? undefined : this.read(first).find((step) => step.seq === seq);
  }

  /** The steps that concern a symbol and member, from `seq` itself in one direction, in at most `maxBlocks` blocks. */
  *walk(seq: number, direction: Direction, filter: Filter, maxBlocks: number): Generator<StoredStep> {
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

  /** The last step before the clock passes `time`; 0 if there is none, and `lastSeq` if it never does. */
  seqAt(time: Nanos, lastSeq: number): number {
    const later = this.#db.prepare<[Nanos], number>('SELECT first_seq FROM block_keys WHERE last_time > ? LIMIT 1');
    const first = later.pluck().get(time);
    const after = first && this.read(first).find(({ clock }) => clock !== undefined && clock > time);
    if (!after) return lastSeq;
    const [before] = this.walk(after.seq - 1, 'back', {}, 2);
    return before?.seq ?? 0;
  }

  /** The blocks in which an order is named, or in which it was only repriced. */
  ofOrder(id: string, how: 'named' | 'repriced'): number[] {
    return this.#holding(how === 'named' ? `\n${id}\n` : `\n${id}\t`);
  }

  /** The ids, such as `MPID:ClOrdID`, that end in a bare ClOrdID. */
  idsEndingIn(clOrdId: string): string[] {
    return this.#linesEndingIn(`:${clOrdId}`);
  }

  /** The ids of the orders to which the venue gave this OrderID. */
  idsWithOrderId(orderId: string): string[] {
    return this.#linesEndingIn(`\v${orderId}\v`).map((line) => line.slice(0, line.indexOf('\v')));
  }

  #linesEndingIn(ending: string): string[] {
    const ids = this.#db.prepare<[number], Buffer>('SELECT ids FROM block_orders WHERE first_seq = ?').pluck();
    const found = this.#holding(`${ending}\n`).flatMap((first) =>
      String(ids.get(first))
        .split('\n')
        .filter((line) => line.endsWith(ending)),
    );
    return [...new Set(found)];
  }

  read(firstSeq: number): readonly StoredStep[] {
    const steps = this.#cache.get(firstSeq) ?? this.#load(firstSeq);
    this.#cache.set(firstSeq, steps);
    if (this.#cache.size > CACHED_BLOCKS) this.#cache.delete(this.#cache.keys().next().value as number);
    return steps;
  }

  #load(firstSeq: number): StoredStep[] {
    const select = this.#db.prepare('SELECT inputs, outcomes, times FROM blocks WHERE first_seq = ?');
    const block = select.get(firstSeq) as { inputs: Packed; outcomes: Packed; times: Buffer };
    const outcomes = unpack<OutcomeRow[]>(block.outcomes);
    const times = Array.from(new BigInt64Array(Uint8Array.from(block.times).buffer), (time) =>
      time === NO_TIME ? undefined : time,
    );
    const names = this.#files.map((path) => basename(path));
    return unpack<InputRow[]>(block.inputs).map(([seq, input, instead], index) => {
      const [file, line, symbol, member, isPresumed, ...events] = outcomes[index] as OutcomeRow;
      return {
        seq,
        time: times[2 * index],
        clock: times[2 * index + 1],
        file: names[file] as string,
        path: this.#files[file] as string,
        line,
        input,
        presumed: isPresumed ? true : undefined,
        instead: instead ?? undefined,
        symbol: symbol ?? undefined,
        member: member ?? undefined,
        events: events.map((row) => eventOf(row, seq)),
      };
    });
  }

  #holding(text: string): number[] {
    const blocks = this.#db.prepare<[Buffer], number>('SELECT first_seq FROM block_orders WHERE instr(ids, ?)');
    return blocks.pluck().all(Buffer.from(text));
  }

  #firstOf(seq: number): number {
    const first = this.#db.prepare<[number], number | null>('SELECT max(first_seq) FROM blocks WHERE first_seq <= ?');
    return first.pluck().get(seq) ?? 0;
  }
}

function orderIdsIn(recorded: Recorded): (readonly [id: string | null, orderId: string | undefined])[] {
  if (recorded.type === 'accepted' || recorded.type === 'replaced') return [[recorded.id, recorded.orderId]];
  if (recorded.type !== 'trade' || !recorded.logged) return [];
  return [
    [recorded.taker, recorded.logged.taker.orderId],
    [recorded.maker, recorded.logged.maker.orderId],
  ];
}

function eventOf(row: EventRow, seq: number): StepEvent {
  if (!Array.isArray(row)) return row;
  const [id, symbol] = row;
  return row.length === 3
    ? { type: 'repriced', seq, id, symbol, price: row[2] }
    : { type: 'cancelled', seq, id, symbol, qty: row[2], reason: row[3] };
}

function partyKey(symbol = '', member = ''): string {
  return `\n${symbol}\t${member}\n`;
}
