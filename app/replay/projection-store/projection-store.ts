import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import Database from 'better-sqlite3';
import { RULEBOOKS, type Rulebook } from '../../../engine/rulebooks.ts';
import type { Db } from '../../store/database.ts';
import { explainStoreFault } from '../../store/faults.ts';
import type { Journal, TradingDay } from '../../store/journal.ts';
import { journalSteps, type Step } from './steps.ts';

/** One run of the engine: a day of the journal, under that day's id, or files that were played together. */
export interface Session {
  readonly id: number;
  readonly rulebook: Rulebook;
}

export interface Reader<State> {
  read(step: Step): void;
  /** Writes what it has gathered. It returns plain data, from which another reader can carry on. */
  flush(): State;
}

/** What a digest keeps, and how it is made. */
export interface Recipe<State> {
  /** Raise it when the schema, the state or a definition changes: a digest of another version is made afresh. */
  readonly version: number;
  readonly schema: string;
  reader(db: Db, session: Session, state?: State): Reader<State>;
}

interface Position {
  readonly id: number;
  readonly seq: number;
  /** The time of entry `seq`, which tells this journal from one restored from a backup and then continued. */
  readonly mark: string | null;
  readonly ended: number;
  readonly state: Buffer | null;
}

const SESSIONS = `CREATE TABLE sessions (
  id INTEGER PRIMARY KEY, rulebook TEXT NOT NULL, venue TEXT NOT NULL,
  seq INTEGER NOT NULL, mark TEXT, ended INTEGER NOT NULL, state BLOB
) STRICT`;

/** Bounds what a reader holds in memory. */
const STEPS_PER_FLUSH = 1_000_000;

class Outdated extends Error {}

/**
 * What has been learned from the journal or from files, in a database of its own. Each command is read into it once.
 * It holds no record: it may be deleted at any time, and the live market's writer never waits for it.
 */
export class Digest<State> {
  readonly db: Db;
  readonly #recipe: Recipe<State>;

  private constructor(db: Db, recipe: Recipe<State>) {
    this.db = db;
    this.#recipe = recipe;
    const version = db.pragma('user_version', { simple: true });
    if (version !== 0 && version !== recipe.version) throw new Outdated();
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = NORMAL');
    if (version === 0) db.exec(`BEGIN; ${SESSIONS}; ${recipe.schema}; PRAGMA user_version = ${recipe.version}; COMMIT`);
  }

  /** Lends the digest at `path`, or a temporary one for `''`. One that is damaged or out of date is made afresh. */
  static async use<State, Result>(
    path: string,
    recipe: Recipe<State>,
    work: (digest: Digest<State>) => Result | Promise<Result>,
  ): Promise<Result> {
    const attempt = async (): Promise<Result> => {
      if (path !== '') mkdirSync(dirname(path), { recursive: true });
      const db = new Database(path);
      try {
        return await work(new Digest(db, recipe));
      } finally {
        db.close();
      }
    };
    return attempt()
      .catch((error) => {
        const isUseless = error instanceof Outdated || /^SQLITE_(CORRUPT|NOTADB)/.test(error?.code);
        if (!isUseless || path === '') throw error;
        for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
        return attempt();
      })
      .catch((error) => {
        throw explainStoreFault(error, path || 'the temporary folder');
      });
  }

  /** Lends a temporary copy, for a process that is not the digest's one writer. */
  static async useCopy<State, Result>(
    path: string,
    recipe: Recipe<State>,
    work: (digest: Digest<State>) => Promise<Result>,
  ): Promise<Result> {
    const folder = mkdtempSync(join(tmpdir(), 'rpi-digest-'));
    try {
      const copy = join(folder, 'copy.db');
      tryToCopy(path, copy);
      return await Digest.use(copy, recipe, work);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Reads whatever of these days it has not read yet, and returns how many commands that was. */
  catchUp(journal: Journal, days: readonly TradingDay[], budget = Number.POSITIVE_INFINITY): number {
    const positions = this.db.prepare<[], Position>('SELECT * FROM sessions ORDER BY id').all();
    // The journal only grows, so if the furthest entry read is still there, so are all before it.
    const furthest = positions.at(-1);
    if (furthest && markAt(journal, furthest.id, furthest.seq) !== furthest.mark) throw new Outdated();
    const known = new Map(positions.map((position) => [position.id, position]));
    let read = 0;
    for (const day of days) if (read < budget) read += this.#readDay(journal, day, known.get(day.id));
    return read;
  }

  /** Adds files as a session of their own. */
  async add(rulebook: Rulebook, batches: AsyncIterable<readonly Step[]>): Promise<void> {
    const session = { id: this.sessionCount() + 1, rulebook };
    const reader = this.#recipe.reader(this.db, session);
    let seq = 0;
    // If a file is refused midway, closing the database undoes this.
    this.db.exec('BEGIN');
    for await (const batch of batches) for (const step of batch) seq = feed(reader, step);
    reader.flush();
    this.#save(session, { seq, mark: null, ended: 1, state: null });
    this.db.exec('COMMIT');
  }

  sessionCount(): number {
    return this.db.prepare<[], number>('SELECT count(*) FROM sessions').pluck().get() ?? 0;
  }

  #readDay(journal: Journal, day: TradingDay, from: Position | undefined): number {
    if (from?.ended) return 0;
    const session = { id: day.id, rulebook: RULEBOOKS[day.rulebook] };
    const start = from?.seq ?? 0;
    return this.db.transaction(() => {
      const reader = this.#recipe.reader(this.db, session, from?.state ? stateIn(from.state) : undefined);
      let seq = start;
      for (const step of journalSteps(journal, day, start)) seq = feed(reader, step);
      const state = reader.flush();
      const mark = markAt(journal, day.id, seq);
      this.#save(session, { seq, mark, ended: Number(day.ended), state: day.ended ? null : serialize(state) });
      return seq - start;
    })();
  }

  #save({ id, rulebook }: Session, position: Omit<Position, 'id'>): void {
    this.db
      .prepare('INSERT OR REPLACE INTO sessions VALUES (@id, @rulebook, @venue, @seq, @mark, @ended, @state)')
      .run({ ...position, id, rulebook: rulebook.name, venue: rulebook.venue });
  }
}

function tryToCopy(path: string, copy: string): void {
  let db: Db | undefined;
  try {
    db = new Database(path, { readonly: true });
    db.prepare('VACUUM INTO ?').run(copy);
  } catch {
    // With no sound digest to start from, everything is read afresh.
    rmSync(copy, { force: true });
  } finally {
    db?.close();
  }
}

function stateIn<State>(bytes: Buffer): State {
  try {
    return deserialize(bytes);
  } catch {
    // A newer Node may have written it.
    throw new Outdated();
  }
}

function feed<State>(reader: Reader<State>, step: Step): number {
  reader.read(step);
  if (step.seq % STEPS_PER_FLUSH === 0) reader.flush();
  return step.seq;
}

function markAt(journal: Journal, dayId: number, seq: number): string | null {
  return journal.page(dayId, seq - 1, 1)[0]?.command.time ?? null;
}
