// A log is hashed in blocks of consecutive rows, and each block's hash covers the block before it. A commit extends the
// last block, so no committed row is ever outside the chain. The blocks stay when a sealed day's rows leave.

import { createHash, type Hash } from 'node:crypto';
import type { Database, Statement } from 'better-sqlite3';
import { LOGS, type LogName } from './coverage.ts';
import { digestOf, encodeRow, NO_HASH, quoted, type Row, RowEncoder, shapeOf } from './rows.ts';

const BLOCK_ROWS = 400;
export const CHECK_BYTES = 2;

export interface Block {
  readonly id: number;
  readonly log: LogName;
  readonly dayId: number;
  readonly first: number;
  readonly last: number;
  /** SHA-256 of the rows. */
  readonly digest: string;
  /** Each row's check, which tells which row spoiled the digest. */
  readonly checks: Buffer;
  readonly hash: string;
}

export const SELECT_BLOCKS = 'SELECT id, log, day_id AS dayId, first, last, digest, checks, hash FROM log_blocks';

export function blockHash(
  previous: string,
  { log, dayId, first, last, digest, checks }: Omit<Block, 'id' | 'hash'>,
): string {
  return digestOf([previous, log, dayId, first, last, digest, checks]);
}

export interface LogShape {
  /** The hashed columns, as SQL. */
  readonly columns: string;
  readonly dayAt: number;
  readonly positionAt: number;
}

export function logShapeOf(db: Database, log: LogName): LogShape {
  const mutable: readonly string[] = LOGS[log].mutable;
  const columns = shapeOf(db, log).columns.filter((column) => !mutable.includes(column));
  return {
    columns: columns.map(quoted).join(', '),
    dayAt: columns.indexOf('day_id'),
    positionAt: columns.indexOf(LOGS[log].position),
  };
}

interface OpenBlock {
  readonly dayId: number;
  readonly first: number;
  readonly previousHash: string;
  readonly running: Hash;
  readonly checks: Buffer;
  count: number;
  /** As last stored. */
  stored?: Pick<Block, 'id' | 'hash'>;
}

const chains = new WeakMap<Database, Partial<Record<LogName, LogChain>>>();

/** One log's chain on one connection. Call its methods in the transaction that writes the rows. */
export class LogChain {
  readonly #log: LogName;
  readonly #shape: LogShape;
  readonly #last: Statement<[string], Block>;
  readonly #hashOf: Statement<[number], string>;
  readonly #insert: Statement;
  readonly #update: Statement;
  readonly #encoder = new RowEncoder();
  #open: OpenBlock | undefined;

  static of(db: Database, log: LogName): LogChain {
    const own = chains.get(db) ?? {};
    chains.set(db, own);
    own[log] ??= new LogChain(db, log);
    return own[log];
  }

  /** Call it when the schema has changed. */
  static forget(db: Database): void {
    chains.delete(db);
  }

  private constructor(db: Database, log: LogName) {
    this.#log = log;
    this.#shape = logShapeOf(db, log);
    this.#last = db.prepare(`${SELECT_BLOCKS} WHERE log = ? ORDER BY id DESC LIMIT 1`);
    this.#hashOf = db.prepare<[number], string>('SELECT hash FROM log_blocks WHERE id = ?').pluck();
    this.#insert = db.prepare('INSERT INTO log_blocks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)');
    this.#update = db.prepare('UPDATE log_blocks SET last = ?, digest = ?, checks = ?, hash = ? WHERE id = ?');
  }

  get lastBlock(): Block | undefined {
    return this.#last.get(this.#log);
  }

  /** The next row starts another block, so that the last one's hash is final. */
  endBlock(): void {
    this.#open = undefined;
  }

  extend(rows: readonly Row[]): void {
    if (rows.length === 0) return;
    let open = this.#open;
    // After a rollback, the running hash holds rows that were never kept.
    if (open?.stored && this.#hashOf.get(open.stored.id) !== open.stored.hash) open = undefined;
    this.#open = undefined;
    const encoder = this.#encoder.reset();
    for (const row of rows) {
      const [dayId, position] = [row[this.#shape.dayAt] as number, row[this.#shape.positionAt] as number];
      if (!open || open.count === BLOCK_ROWS || open.dayId !== dayId || open.first + open.count !== position) {
        if (open) this.#store(open);
        open = this.#begin(dayId, position, open?.stored?.hash ?? this.lastBlock?.hash ?? NO_HASH);
      }
      open.checks.writeUInt16LE(encoder.add(row), CHECK_BYTES * open.count++);
    }
    if (open) this.#store(open);
    this.#open = open;
  }

  #begin(dayId: number, first: number, previousHash: string): OpenBlock {
    const checks = Buffer.alloc(BLOCK_ROWS * CHECK_BYTES);
    return { dayId, first, previousHash, running: createHash('sha256'), checks, count: 0 };
  }

  #store(open: OpenBlock): void {
    const { bytes } = this.#encoder;
    if (bytes.length === 0) return;
    const digest = open.running.update(bytes).copy().digest('hex');
    this.#encoder.reset();
    const { dayId, first, count, stored } = open;
    const [log, last, checks] = [this.#log, first + count - 1, open.checks.subarray(0, count * CHECK_BYTES)];
    const hash = blockHash(open.previousHash, { log, dayId, first, last, digest, checks });
    if (stored) this.#update.run(last, digest, checks, hash, stored.id);
    const id = stored?.id ?? Number(this.#insert.run(log, dayId, first, last, digest, checks, hash).lastInsertRowid);
    open.stored = { id, hash };
  }
}

/** Chains the rows that a log already holds. */
export function chainWholeLog(db: Database, log: LogName): void {
  const { columns, dayAt, positionAt } = logShapeOf(db, log);
  const { position } = LOGS[log];
  const pageOf = (where: string): Statement<unknown[], Row> =>
    db
      .prepare<unknown[], Row>(`SELECT ${columns} FROM ${log} WHERE ${where} ORDER BY day_id, ${position} LIMIT 2000`)
      .raw();
  const [sameDay, laterDay] = [pageOf(`day_id = ? AND ${position} > ?`), pageOf('day_id > ?')];
  let page = laterDay.all(Number.MIN_SAFE_INTEGER);
  for (let last = page.at(-1); last; last = page.at(-1)) {
    LogChain.of(db, log).extend(page);
    page = sameDay.all(last[dayAt], last[positionAt]);
    if (page.length === 0) page = laterDay.all(last[dayAt]);
  }
}

/** Watches for new port messages, and gives the function that chains them. Call that before each commit. */
export function watchPortMessages(db: Database): () => void {
  const { columns } = logShapeOf(db, 'port_messages');
  const from = db.prepare<[number], Row>(`SELECT ${columns} FROM port_messages WHERE id >= ? ORDER BY id`).raw();
  let firstNew: number | undefined;
  db.function('message_logged', (id: number) => {
    firstNew = Math.min(firstNew ?? id, id);
  });
  db.function('encode_row', { varargs: true }, (...row: Row) => Buffer.from(encodeRow(row)));
  db.exec(`
    CREATE TEMP TRIGGER IF NOT EXISTS watch_messages AFTER INSERT ON main.port_messages BEGIN
      SELECT message_logged(new.id);
    END;
    CREATE TEMP TRIGGER IF NOT EXISTS keep_removed_messages BEFORE DELETE ON main.ports BEGIN
      INSERT INTO removed_messages SELECT NULL, day_id, id, encode_row(${columns}) FROM port_messages WHERE port = old.id;
    END`);
  return () => {
    if (firstNew !== undefined) LogChain.of(db, 'port_messages').extend(from.all(firstNew));
    firstNew = undefined;
  };
}
