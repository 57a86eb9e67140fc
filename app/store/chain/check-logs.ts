import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { messageOf } from '../../runtime/refusal.ts';
import { LOG_NAMES, LOGS, type LogName } from './coverage.ts';
import { type Block, blockHash, CHECK_BYTES, logShapeOf, SELECT_BLOCKS } from './log-blocks.ts';
import { chainedDate } from './record-changes.ts';
import { checkOf, encodeRow, Faults, NO_HASH, type Row } from './rows.ts';

/** A sealed day's rows in order, as SQLite held them and without mutable columns. Undefined if it is not sealed. */
export type SealedRows = (db: Database, log: LogName, dayId: number) => Iterable<Row> | undefined;

export interface LogOptions {
  readonly sealedRows?: SealedRows;
}

type How = 'altered' | 'removed' | 'added outside the console' | 'altered, one or more of them';
type Report = (how: How, first: number, last?: number) => void;

/** Hashes every row of every log again, and names those that the chain does not vouch for. */
export function checkLogs(db: Database, { sealedRows }: LogOptions): string[] {
  const faults = new Faults();
  const unknown = db.prepare<[string], number>(
    'SELECT id FROM log_blocks WHERE log NOT IN (SELECT value FROM json_each(?))',
  );
  for (const id of unknown.pluck().all(JSON.stringify(LOG_NAMES))) {
    faults.add('log_blocks', `Record ${id} of log_blocks belongs to no log.`);
  }
  for (const log of LOG_NAMES) {
    checkLinks(db, log, faults);
    const { columns, positionAt } = logShapeOf(db, log);
    const stored = db.prepare<[number], Row>(
      `SELECT ${columns} FROM ${log} WHERE day_id = ? ORDER BY ${LOGS[log].position}`,
    );
    const blocks = db.prepare<[string, number], Block>(`${SELECT_BLOCKS} WHERE log = ? AND day_id = ? ORDER BY id`);
    const days = db.prepare<[string], number>(
      `SELECT day_id FROM log_blocks WHERE log = ? UNION SELECT day_id FROM ${log}`,
    );
    for (const dayId of days.pluck().all(log)) {
      const day = { blocks: blocks.all(log, dayId), removed: removedRows(db, log, dayId), positionAt };
      const { report, end } = reporter(db, log, dayId, faults);
      const sealed = sealedRows?.(db, log, dayId);
      // A sealed day's rows leave SQLite in slices, so some may still be there.
      compare(day, stored.raw().iterate(dayId), (how, ...rows) => {
        if (!sealed || how !== 'removed') report(how, ...rows);
      });
      try {
        if (sealed) compare(day, sealed, report);
      } catch (error) {
        faults.add(log, `The sealed day ${chainedDate(db, dayId)} cannot be read: ${messageOf(error)}`);
      }
      end();
    }
  }
  return faults.list();
}

function checkLinks(db: Database, log: LogName, faults: Faults): void {
  let previous = NO_HASH;
  for (const block of db.prepare<[string], Block>(`${SELECT_BLOCKS} WHERE log = ? ORDER BY id`).iterate(log)) {
    if (block.hash !== blockHash(previous, block)) {
      const place = `${LOGS[log].noun.toLowerCase()} ${block.first} of ${chainedDate(db, block.dayId)}`;
      faults.add('log_blocks', `The chain of ${LOGS[log].title} in log_blocks is broken before ${place}.`);
    }
    previous = block.hash;
  }
}

interface LogDay {
  readonly blocks: readonly Block[];
  /** Encoded rows that left with their port, by position. SQLite may have used a position again. */
  readonly removed: ReadonlyMap<number, readonly { encoded: Buffer }[]>;
  readonly positionAt: number;
}

function removedRows(db: Database, log: LogName, dayId: number): LogDay['removed'] {
  if (log !== 'port_messages') return new Map();
  const select = db.prepare<[number], { message: number; encoded: Buffer }>(
    'SELECT message, encoded FROM removed_messages WHERE day_id = ?',
  );
  return Map.groupBy(select.all(dayId), ({ message }) => message);
}

function compare({ blocks, removed, positionAt }: LogDay, source: Iterable<Row>, report: Report): void {
  const rows = source[Symbol.iterator]();
  let row: Row | undefined;
  const advance = (): void => {
    row = rows.next().value;
  };
  const positionOfRow = (): number => (row ? Number(row[positionAt]) : Number.POSITIVE_INFINITY);
  const take = (position: number, check: number): Buffer | undefined => {
    const kept = removed.get(position)?.find(({ encoded }) => checkOf(encoded) === check)?.encoded;
    if (kept) {
      if (row && encodeRow(row).equals(kept)) advance();
      return kept;
    }
    for (; positionOfRow() < position; advance()) report('added outside the console', positionOfRow());
    if (!row || positionOfRow() > position) return undefined;
    const encoded = encodeRow(row);
    advance();
    return encoded;
  };
  try {
    advance();
    for (const { first, last, digest, checks } of blocks) {
      const running = createHash('sha256');
      let isNamed = false;
      for (let at = 0; (at + 1) * CHECK_BYTES <= checks.length; at++) {
        const check = checks.readUInt16LE(at * CHECK_BYTES);
        const encoded = take(first + at, check);
        if (encoded && checkOf(encoded) === check) running.update(encoded);
        else {
          report(encoded ? 'altered' : 'removed', first + at);
          isNamed = true;
        }
      }
      if (!isNamed && running.digest('hex') !== digest) report('altered, one or more of them', first, last);
    }
    for (; row; advance()) report('added outside the console', positionOfRow());
  } finally {
    rows.return?.();
  }
}

/** Joins neighbours with the same fault into one sentence. */
function reporter(db: Database, log: LogName, dayId: number, faults: Faults): { report: Report; end(): void } {
  const { noun, title } = LOGS[log];
  let run: { how: How; first: number; last: number } | undefined;
  let date: string | undefined;
  const end = (): void => {
    if (!run) return;
    const { how, first, last } = run;
    date ??= chainedDate(db, dayId);
    const [rows, have] = first === last ? [`${noun} ${first}`, 'has'] : [`${noun}s ${first} to ${last}`, 'have'];
    faults.add(log, `${rows} in ${title} of ${date} ${have} been ${how}.`);
    run = undefined;
  };
  const report: Report = (how, first, last = first) => {
    if (run?.how !== how || run.last + 1 !== first) end();
    run = { how, first: run?.first ?? first, last };
  };
  return { report, end };
}
