import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import Database from 'better-sqlite3';
import { RULEBOOKS, type Rulebook } from '../../../engine/rulebooks.ts';
import { CORES, jobsOf } from '../../runtime/jobs/jobs.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import type { Db } from '../../store/database.ts';
import { Journal, type TradingDay } from '../../store/journal.ts';
import { Player } from '../core/player.ts';
import type { Projection } from '../core/projection.ts';
import type { Gap, StepBatch } from '../core/step.ts';
import { project } from '../runner.ts';
import type { Source } from '../source.ts';
import { recordedSteps } from './journal-day.ts';

/** One run of the engine: a day of the journal, under that day's id, or files that were played together. */
export interface Run {
  readonly id: number;
  readonly rulebook: Rulebook;
}

/**
 * What is saved cannot be taken back a trade at a time. So when a run turns out to hold a break, it is folded again from
 * its start, with these options added.
 */
export interface KnownBreaks {
  /** The `tradeId` of each trade to leave out. */
  readonly brokenTrades?: ReadonlySet<string>;
}

/** A projection, with the tables that hold its results. */
export interface StoredProjection<State, Result, Options> {
  readonly projection: Projection<State, Result, Options>;
  readonly options: Options;
  /** Raise it when the schema, the state or a definition changes. A store of another version is rebuilt. */
  readonly version: number;
  /** Each table has a `run` column. */
  readonly schema: string;
  /** The `tradeId` of each break in the result's steps that may bear on it. */
  breaksIn(result: Result): readonly string[];
  /** Adds a result to what the tables hold of its run. */
  save(db: Db, run: Run, result: Result): void;
  /** The checkpoint to carry on from once `result` is saved, so that nothing is counted twice. */
  unsaved(checkpoint: State, result: Result): State;
}

/** How far a run has been read. */
interface Position {
  readonly seq: number;
  /** The time of entry `seq`, which tells this journal from one restored from a backup and then continued. */
  readonly mark: string | null;
  readonly ended: number;
  readonly checkpoint: Buffer | null;
}

const RUNS_SCHEMA = `CREATE TABLE runs (
  id INTEGER PRIMARY KEY, rulebook TEXT NOT NULL, venue TEXT NOT NULL,
  seq INTEGER NOT NULL, mark TEXT, ended INTEGER NOT NULL, checkpoint BLOB
) STRICT`;

const BREAKS_SCHEMA =
  'CREATE TABLE IF NOT EXISTS breaks (run INTEGER, trade_id TEXT, PRIMARY KEY (run, trade_id)) STRICT';

const FILES_READ: Position = { seq: 0, mark: null, ended: 1, checkpoint: null };

/** Bounds what a fold holds in memory. */
const STEPS_PER_SLICE = 500_000;

/** Unread days that have ended get a thread each, if they are large enough to repay one and fit in its memory. */
const WHOLE_DAY_STEPS = { least: 10_000, most: 4_000_000 };
const DAYS_AT_ONCE = Math.min(CORES, 4);

const dayJobs = jobsOf<typeof import('./journal-day.ts')>(import.meta.url, 'journal-day');

class Outdated extends Error {}

/**
 * A projection's results, in a database of their own, so that each command is read once. It holds no record: it may be
 * deleted at any time, and the live market never waits for it.
 */
export class ProjectionStore<State, Result, Options> {
  readonly db: Db;
  readonly #stored: StoredProjection<State, Result, Options>;

  private constructor(db: Db, stored: StoredProjection<State, Result, Options>) {
    this.db = db;
    this.#stored = stored;
    const version = db.pragma('user_version', { simple: true });
    if (version !== 0 && version !== stored.version) throw new Outdated();
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = NORMAL');
    if (version === 0)
      db.exec(`BEGIN; ${RUNS_SCHEMA}; ${stored.schema}; PRAGMA user_version = ${stored.version}; COMMIT`);
    db.exec(BREAKS_SCHEMA);
  }

  /** Opens the store at `path` for `work`, or a temporary one for `''`. One that is damaged or outdated is rebuilt. */
  static async use<State, Result, Options, Answer>(
    path: string,
    stored: StoredProjection<State, Result, Options>,
    work: (store: ProjectionStore<State, Result, Options>) => Answer | Promise<Answer>,
  ): Promise<Answer> {
    const attempt = async (): Promise<Answer> => {
      if (path !== '') mkdirSync(dirname(path), { recursive: true });
      const db = new Database(path);
      try {
        return await work(new ProjectionStore(db, stored));
      } finally {
        // This also undoes a transaction that an error left open.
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
        throw explainStoreError(error, path || 'the temporary folder');
      });
  }

  get runCount(): number {
    return this.db.prepare<[], number>('SELECT count(*) FROM runs').pluck().get() ?? 0;
  }

  /** Reads whatever of these days it has not read yet, and returns how many commands that was. */
  async catchUp(records: Db, days: readonly TradingDay[], budget = Number.POSITIVE_INFINITY): Promise<number> {
    const journal = new Journal(records);
    const positions = this.db.prepare<[], Position & { id: number }>('SELECT * FROM runs ORDER BY id').all();
    // The journal only grows, so if the furthest entry read is still there, so are all before it.
    const furthest = positions.at(-1);
    if (furthest && markAt(journal, furthest.id, furthest.seq) !== furthest.mark) throw new Outdated();
    const known = new Map(positions.map((position) => [position.id, position]));
    let read = 0;
    const isWhole = ({ id, ended }: TradingDay): boolean => {
      const steps = ended && !known.has(id) ? journal.lastSeq(id) : 0;
      return WHOLE_DAY_STEPS.least <= steps && steps <= WHOLE_DAY_STEPS.most;
    };
    const due = days.filter(({ id }) => !known.get(id)?.ended);
    for (let day = due.shift(); day && read < budget; day = due.shift()) {
      const together = [day];
      // A budget is for background work, which leaves the other cores alone.
      const isParallel = budget === Number.POSITIVE_INFINITY && isWhole(day);
      while (isParallel && together.length < DAYS_AT_ONCE && due[0] && isWhole(due[0]))
        together.push(...due.splice(0, 1));
      read += await (together.length > 1
        ? this.#readTogether(records, together)
        : this.#readDay(journal, day, known.get(day.id)));
    }
    return read;
  }

  /** Adds files as a run of their own: by symbol on every core, with the whole result in memory. */
  async add(source: Source, onGap?: (gap: Gap) => void): Promise<void> {
    const { projection, options, save, breaksIn } = this.#stored;
    let { result } = await project(source, projection, options, onGap);
    const brokenTrades = new Set(breaksIn(result));
    if (brokenTrades.size > 0) ({ result } = await project(source, projection, { ...options, brokenTrades }));
    const run = this.#nextRun(source);
    this.db.exec('BEGIN');
    save(this.db, run, result);
    this.#commit(run, FILES_READ);
  }

  /** Adds the same as `add`, on one core and in bounded memory. */
  async addInSlices(source: Source, onGap?: (gap: Gap) => void): Promise<void> {
    const run = this.#nextRun(source);
    this.db.exec('BEGIN');
    const { breaks } = await this.#saveInSlices(run, played(source, onGap));
    if (this.#forgetIfBroken(run, breaks)) await this.#saveInSlices(run, played(source));
    this.#commit(run, FILES_READ);
  }

  #nextRun({ rulebook }: Source): Run {
    return { id: this.runCount + 1, rulebook: RULEBOOKS[rulebook] };
  }

  async #readTogether(records: Db, days: readonly TradingDay[]): Promise<number> {
    const {
      projection: { module, name },
      options,
      save,
      breaksIn,
    } = this.#stored;
    const journal = new Journal(records);
    const job = { database: records.name, module, name, options };
    const results = await Promise.all(
      days.map(({ id }) => dayJobs.run('projectDay', { ...job, dayId: id }, { lane: 'part' })),
    );
    let read = 0;
    for (const [at, { id, rulebook }] of days.entries()) {
      const [run, seq] = [{ id, rulebook: RULEBOOKS[rulebook] }, journal.lastSeq(id)];
      const result = results[at] as Result;
      this.db.exec('BEGIN');
      if (this.#forgetIfBroken(run, breaksIn(result))) await this.#saveInSlices(run, recordedSteps(journal, id));
      else save(this.db, run, result);
      this.#commit(run, { seq, mark: markAt(journal, id, seq), ended: 1, checkpoint: null });
      read += seq;
    }
    return read;
  }

  async #readDay(journal: Journal, day: TradingDay, from: Position | undefined): Promise<number> {
    const run = { id: day.id, rulebook: RULEBOOKS[day.rulebook] };
    const afterSeq = from?.seq ?? 0;
    const start = from?.checkpoint ? stateIn<State>(from.checkpoint) : undefined;
    this.db.exec('BEGIN');
    let saved = await this.#saveInSlices(run, recordedSteps(journal, day.id, afterSeq), start);
    let seq = afterSeq + saved.steps;
    while (this.#forgetIfBroken(run, saved.breaks)) {
      saved = await this.#saveInSlices(run, recordedSteps(journal, day.id));
      seq = saved.steps;
    }
    const checkpoint = day.ended ? null : serialize(saved.state);
    this.#commit(run, { seq, mark: markAt(journal, day.id, seq), ended: Number(day.ended), checkpoint });
    return seq - afterSeq;
  }

  /** If any of these breaks is news, notes them all and drops what the tables hold of the run. */
  #forgetIfBroken(run: Run, breaks: readonly string[]): boolean {
    const note = this.db.prepare('INSERT OR IGNORE INTO breaks VALUES (?, ?)');
    if (breaks.filter((tradeId) => note.run(run.id, tradeId).changes > 0).length === 0) return false;
    for (const [, table] of this.#stored.schema.matchAll(/CREATE TABLE (\w+)/g)) {
      this.db.prepare(`DELETE FROM ${table} WHERE run = ?`).run(run.id);
    }
    return true;
  }

  async #saveInSlices(
    run: Run,
    batches: ReturnType<Source['read']>,
    start?: State,
  ): Promise<{ steps: number; state: State; breaks: string[] }> {
    const { projection, save, unsaved, breaksIn } = this.#stored;
    const known = this.db.prepare<[number], string>('SELECT trade_id FROM breaks WHERE run = ?').pluck();
    const options = { ...this.#stored.options, brokenTrades: new Set(known.all(run.id)) };
    const breaks: string[] = [];
    const context = { rulebook: run.rulebook, options };
    let fold = projection.start(context, start);
    const saveSlice = (): State => {
      const checkpoint = fold.checkpoint();
      const result = projection.merge([checkpoint], options);
      save(this.db, run, result);
      for (const tradeId of breaksIn(result)) breaks.push(tradeId);
      return unsaved(checkpoint, result);
    };
    let steps = 0;
    for await (const batch of batches) {
      for (const step of batch.steps) {
        fold.add(step);
        if (++steps % STEPS_PER_SLICE === 0) fold = projection.start(context, saveSlice());
      }
    }
    return { steps, state: saveSlice(), breaks };
  }

  #commit({ id, rulebook }: Run, position: Position): void {
    this.db
      .prepare('INSERT OR REPLACE INTO runs VALUES (@id, @rulebook, @venue, @seq, @mark, @ended, @checkpoint)')
      .run({ ...position, id, rulebook: rulebook.name, venue: rulebook.venue });
    this.db.exec('COMMIT');
  }
}

async function* played(source: Source, onGap?: (gap: Gap) => void): AsyncGenerator<StepBatch> {
  const player = new Player(source.mode, RULEBOOKS[source.rulebook]);
  for await (const batch of source.read()) {
    for (const step of batch.steps) player.play(step);
    for (const gap of batch.gaps) onGap?.(gap);
    yield batch;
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

function markAt(journal: Journal, dayId: number, seq: number): string | null {
  return journal.timeOf(dayId, seq) ?? null;
}
