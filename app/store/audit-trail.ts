import { setImmediate } from 'node:timers/promises';
import { Refusal } from '../runtime/refusal.ts';
import type { Clock } from '../runtime/time/clock.ts';
import { type Day, formatTime } from '../runtime/time/instant.ts';
import type { Db } from './database.ts';
import { sha256 } from './sha256.ts';

export interface AuditEntry {
  /** An operator's username, or `system`. */
  readonly actor: string;
  /** What was done, as `noun.past-tense`: `application.approved`. */
  readonly action: string;
  /** What it was done to, as `kind:id`: `member:12`. A subject's records are listed together. */
  readonly subject: string;
  readonly detail?: Readonly<Record<string, unknown>>;
}

/** As stored and hashed: `detail` is JSON text. */
export interface AuditRecord extends Omit<AuditEntry, 'detail'> {
  readonly seq: number;
  readonly time: string;
  readonly detail: string;
  readonly hash: string;
}

/** A record must match every field given. */
export interface AuditFilter {
  /** Text in any column. */
  readonly search?: string;
  readonly day?: Day;
  readonly actor?: string;
  readonly action?: string;
  readonly exceptAction?: string;
}

export interface AuditHead {
  readonly seq: number;
  readonly hash: string;
}

export const EMPTY_HEAD: AuditHead = { seq: 0, hash: '0'.repeat(64) };

export function chainHash(previousHash: string, record: Omit<AuditRecord, 'hash'>): string {
  const { seq, time, actor, action, subject, detail } = record;
  return sha256(JSON.stringify([previousHash, seq, time, actor, action, subject, detail]));
}

const RECORDS_A_SLICE = 250;
const MATCHES = `(@day IS NULL OR substr(time, 1, 10) = @day) AND actor = coalesce(@actor, actor)
  AND action = coalesce(@action, action) AND action IS NOT @exceptAction
  AND instr(lower(concat_ws(' ', time, actor, action, subject, detail)), lower(@search))`;

/** Who did what and when: append-only, and hash-chained so that an alteration shows. */
export class AuditTrail {
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #seen = { seq: 0, actors: new Set<string>(), actions: new Set<string>() };

  constructor(db: Db, clock: Clock) {
    this.#db = db;
    this.#clock = clock;
  }

  /** Call it in the transaction that makes the change, so that neither can exist without the other. */
  record({ actor, action, subject, detail = {} }: AuditEntry): void {
    const record = {
      // From SQLite's own count, so that records cut from the end still leave a gap.
      seq: lastAuditSeq(this.#db) + 1,
      time: formatTime(this.#clock()),
      // SQLite would store a lone surrogate as another character than the one hashed.
      actor: actor.toWellFormed(),
      action,
      subject: subject.toWellFormed(),
      detail: JSON.stringify(detail),
    };
    this.#db
      .prepare('INSERT INTO audit_trail VALUES (@seq, @time, @actor, @action, @subject, @detail, @hash)')
      .run({ ...record, hash: chainHash(this.head().hash, record) });
  }

  head(): AuditHead {
    return this.#db.prepare<[], AuditHead>('SELECT seq, hash FROM audit_trail ORDER BY seq DESC').get() ?? EMPTY_HEAD;
  }

  /** One subject's records, oldest first. */
  about(subject: string): AuditRecord[] {
    return this.#db
      .prepare<[string], AuditRecord>('SELECT * FROM audit_trail WHERE subject = ? ORDER BY seq')
      .all(subject);
  }

  /** The matching records, newest first. */
  async find(filter: AuditFilter, offset: number, limit: number): Promise<AuditRecord[]> {
    const found: AuditRecord[] = [];
    let toSkip = offset;
    for await (const seqs of this.#search(filter, 'newest')) {
      found.push(...this.#read(seqs.slice(toSkip, toSkip + limit - found.length)));
      toSkip = Math.max(0, toSkip - seqs.length);
      if (found.length === limit) break;
    }
    return found;
  }

  /** Every matching record, oldest first, a slice at a time. */
  async *findAll(filter: AuditFilter): AsyncGenerator<AuditRecord[]> {
    for await (const seqs of this.#search(filter, 'oldest')) yield this.#read(seqs);
  }

  /** The actors and actions that the trail holds. It reads each record once, a slice at a time. */
  async choices(): Promise<{ actors: string[]; actions: string[] }> {
    const seen = this.#seen;
    const next = this.#db.prepare<[number], Pick<AuditRecord, 'seq' | 'actor' | 'action'>>(
      `SELECT seq, actor, action FROM audit_trail WHERE seq > ? ORDER BY seq LIMIT ${RECORDS_A_SLICE}`,
    );
    for (let slice = next.all(seen.seq); slice.length > 0; slice = next.all(seen.seq)) {
      for (const { seq, actor, action } of slice) {
        seen.seq = seq;
        seen.actors.add(actor);
        seen.actions.add(action);
      }
      await setImmediate();
      if (!this.#db.open) throw new Refusal('The console is shutting down.');
    }
    return { actors: [...seen.actors].sort(), actions: [...seen.actions].sort() };
  }

  /** The numbers of the matching records. A search reads the whole trail, so matching runs between its slices. */
  async *#search(filter: AuditFilter, first: 'newest' | 'oldest'): AsyncGenerator<number[]> {
    const matches = this.#db
      .prepare<object, number>(
        `SELECT seq FROM audit_trail WHERE seq BETWEEN @from AND @to AND ${MATCHES} ORDER BY seq`,
      )
      .pluck();
    const { search = '', day = null, actor = null, action = null, exceptAction = null } = filter;
    const wanted = { search, day, actor, action, exceptAction };
    const lastSeq = this.head().seq;
    for (let done = 0; done < lastSeq; done += RECORDS_A_SLICE) {
      if (done > 0) await setImmediate();
      if (!this.#db.open) throw new Refusal('The console is shutting down.');
      const from = first === 'oldest' ? done + 1 : lastSeq - done - RECORDS_A_SLICE + 1;
      const seqs = matches.all({ ...wanted, from, to: Math.min(lastSeq, from + RECORDS_A_SLICE - 1) });
      yield first === 'oldest' ? seqs : seqs.reverse();
    }
  }

  #read(seqs: readonly number[]): AuditRecord[] {
    if (seqs.length === 0) return [];
    const record = this.#db.prepare<[number], AuditRecord>('SELECT * FROM audit_trail WHERE seq = ?');
    return seqs.flatMap((seq) => record.get(seq) ?? []);
  }
}

/** The highest number ever given to a record, whether or not the record is still there. */
export function lastAuditSeq(db: Db): number {
  return db.prepare<[], number>("SELECT seq FROM sqlite_sequence WHERE name = 'audit_trail'").pluck().get() ?? 0;
}
