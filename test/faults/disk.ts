import { existsSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { filesUnder } from '../features/sealing/support.ts';
import type { Chance } from './chance.ts';
import { interceptWrites, syncedSizeOf, unintercepted, type Write } from './writes.ts';

export const DISK_FAULTS = ['kill', 'power cut', 'failed write', 'full disk'] as const;
export type DiskFault = (typeof DISK_FAULTS)[number];

/** A fault strikes at the first write of these kinds after `skip` of them. */
export interface Plan {
  fault: DiskFault;
  kinds: Write['kind'][];
  skip: number;
}

const SECTOR = 512;
const WAL_HEADER = 32;

/** The disk under one folder. It takes writes as usual until it is given a plan. */
export class Disk {
  /** The write that the fault struck. */
  struckAt: string | undefined;
  onDeath = () => {};
  readonly #root: string;
  readonly #database: string;
  readonly #chance: Chance;
  #plan: Plan | undefined;
  /** SQLite's files as the process died. Every other file stays as it was, since all writes fail from then on. */
  #image: Map<string, Buffer | undefined> | undefined;

  constructor(root: string, database: string, chance: Chance) {
    this.#root = root;
    this.#database = database;
    this.#chance = chance;
    interceptWrites((write) => this.#take(write));
  }

  get isDead() {
    return this.#image !== undefined;
  }

  arm(plan: Plan | undefined) {
    this.#plan = plan && { ...plan };
    this.struckAt = undefined;
  }

  /** Ends the fault. After a death, call it once the host has let go of its files. */
  mend() {
    unintercepted(() => {
      for (const [path, bytes] of this.#image ?? []) {
        if (bytes) writeFileSync(path, bytes);
        else rmSync(path, { force: true });
      }
    });
    this.#plan = undefined;
    this.#image = undefined;
  }

  #take(write: Write) {
    const plan = this.#plan;
    if (this.isDead) throw errorOf(write, 'failed write');
    if (!plan || (plan.fault === 'full disk' && write.kind === 'removal')) return write.run();
    if (!this.struckAt && (!plan.kinds.includes(write.kind) || plan.skip-- > 0)) return write.run();
    this.struckAt ??= write.name;
    if (plan.fault === 'kill' || plan.fault === 'power cut') this.#die(write, plan.fault === 'power cut');
    else {
      write.runPart?.(this.#chance.below(100) / 100);
      // SQLite may or may not end the transaction by itself.
      if (write.db?.inTransaction && this.#chance.oneIn(2)) write.db.exec('ROLLBACK');
      // A full disk stays full. A failing one may fail again.
      if (plan.fault === 'failed write' && !this.#chance.oneIn(3)) this.#plan = undefined;
    }
    throw errorOf(write, plan.fault);
  }

  #die(write: Write, isPowerCut: boolean) {
    const read = (path: string) => (existsSync(path) ? readFileSync(path) : undefined);
    const wal = `${this.#database}-wal`;
    const before = write.kind === 'commit' && write.db.name === this.#database ? read(wal) : undefined;
    if (write.runPart) write.runPart(this.#chance.below(101) / 100);
    else if ((isPowerCut && before) || this.#chance.oneIn(2)) write.run();
    const log = isPowerCut && before ? this.#torn(before, read(wal)) : read(wal);
    this.#image = new Map([
      [this.#database, read(this.#database)],
      [wal, log],
      [`${this.#database}-shm`, undefined],
    ]);
    if (isPowerCut) this.#loseUnsyncedBytes();
    this.onDeath();
  }

  /** The log when only some sectors of a commit have reached the disk: the first so many, or all but a few. */
  #torn(before: Buffer, after: Buffer) {
    const old = Buffer.concat([before], after.length);
    const changed: number[] = [];
    for (let at = 0; at < after.length; at += SECTOR) {
      if (!old.subarray(at, at + SECTOR).equals(after.subarray(at, at + SECTOR))) changed.push(at);
    }
    const isCutShort = this.#chance.oneIn(2);
    const lost = isCutShort
      ? changed.slice(this.#chance.below(changed.length))
      : changed.filter(() => this.#chance.oneIn(changed.length));
    const torn = Buffer.from(after);
    // SQLite syncs a new header before it writes any frame.
    for (const at of lost) old.copy(torn, Math.max(at, WAL_HEADER), Math.max(at, WAL_HEADER), at + SECTOR);
    return isCutShort ? torn.subarray(0, Math.max(before.length, lost[0] ?? torn.length)) : torn;
  }

  #loseUnsyncedBytes() {
    for (const path of filesUnder(this.#root)) {
      const [synced, size] = [syncedSizeOf(path), statSync(path).size];
      if (synced < size) truncateSync(path, synced + this.#chance.below(size - synced));
    }
  }
}

function errorOf({ db }: Write, fault: DiskFault) {
  const isFull = fault === 'full disk';
  if (db) return new Database.SqliteError(`Simulated ${fault}`, isFull ? 'SQLITE_FULL' : 'SQLITE_IOERR_WRITE');
  return Object.assign(new Error(`Simulated ${fault}`), { code: isFull ? 'ENOSPC' : 'EIO' });
}
