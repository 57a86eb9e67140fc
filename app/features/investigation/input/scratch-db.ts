import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import Database from 'better-sqlite3';
import type { Db } from '../../../store/database.ts';

const SCHEMA = `
  -- Steps, about a thousand to a row. A seek reads only their inputs.
  CREATE TABLE blocks (first_seq INTEGER PRIMARY KEY, inputs BLOB, outcomes BLOB, times BLOB);
  -- What each block holds. Searching this text is quick, and spares an index of every order.
  CREATE TABLE block_keys (first_seq INTEGER PRIMARY KEY, last_time INTEGER, parties TEXT);
  CREATE TABLE block_orders (first_seq INTEGER PRIMARY KEY, ids BLOB);
  -- The books after step seq, good until the next checkpoint.
  CREATE TABLE checkpoints (seq INTEGER PRIMARY KEY, state BLOB);
  CREATE TABLE tape (
    no INTEGER PRIMARY KEY, seq INTEGER, time INTEGER, symbol TEXT, qty INTEGER, price INTEGER, side TEXT, basis TEXT,
    improvement INTEGER, taker TEXT, maker TEXT, takerMember TEXT, makerMember TEXT, execId TEXT,
    tradeId TEXT, brokenSeq INTEGER, brokenTime INTEGER
  );
  CREATE INDEX tape_by_seq ON tape (seq);
  CREATE INDEX tape_by_symbol ON tape (symbol, seq);
  CREATE INDEX tape_by_taker ON tape (takerMember, seq);
  CREATE INDEX tape_by_maker ON tape (makerMember, seq);
  -- The NBBO and RLI for the chart, thinned in a busy symbol.
  CREATE TABLE quotes (symbol TEXT, first_seq INTEGER, points TEXT);
  CREATE INDEX quotes_by_symbol ON quotes (symbol, first_seq);
  CREATE TABLE gaps (seq INTEGER, time INTEGER, file TEXT, line INTEGER, kind TEXT, text TEXT);
  CREATE INDEX gaps_by_seq ON gaps (seq);
  CREATE TABLE findings (seq INTEGER, kind TEXT, follows INTEGER, finding TEXT);
  CREATE INDEX findings_by_seq ON findings (seq);
  CREATE TABLE remarks (kind TEXT, seq INTEGER, symbol TEXT, trade_seq INTEGER, remark TEXT);
  CREATE INDEX remarks_by_seq ON remarks (kind, seq);
  CREATE INDEX remarks_by_symbol ON remarks (kind, symbol);
`;

/**
 * The scratch database that keeps a timeline out of memory. Nothing in it is a record, so it is never flushed.
 * With an empty path, SQLite chooses a temporary file and removes it however the process ends.
 */
export function openScratchDb(path: string): Db {
  const db = new Database(path);
  db.pragma('journal_mode = MEMORY');
  db.pragma('synchronous = OFF');
  db.pragma('cache_size = -32000');
  db.exec(SCHEMA);
  return db;
}

export function emptyScratchDb(db: Db): void {
  for (const [, table] of SCHEMA.matchAll(/CREATE TABLE (\w+)/g)) db.exec(`DELETE FROM ${table}`);
}

const FASTEST = { params: { [constants.BROTLI_PARAM_QUALITY]: 0 }, chunkSize: 64 * 1024 };

/** Setting up the compressor costs more than it saves on less text than this. */
const SHORTEST_COMPRESSED = 32_768;

/** JSON, compressed if it is long. */
export type Packed = Buffer | string;

export function pack(value: unknown): Packed {
  const json = JSON.stringify(value);
  return json.length < SHORTEST_COMPRESSED ? json : brotliCompressSync(json, FASTEST);
}

export function unpack<Value>(packed: Packed): Value {
  return JSON.parse(
    String(typeof packed === 'string' ? packed : brotliDecompressSync(packed, { chunkSize: 256 * 1024 })),
  );
}
