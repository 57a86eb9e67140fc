import { type Day, formatTime, type Nanos } from '../../../runtime/time/instant.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { prepareAll, type Statements } from '../common/statements.ts';
import type { Direction } from '../common/vocabulary.ts';

export type StoreContext = Pick<HostContext, 'db' | 'venue' | 'clock'>;

export interface LoggedMessage {
  /** Its name, such as `Execution Report`. */
  readonly type: string;
  readonly seq?: number;
  /** Without any password. */
  readonly bytes: Buffer;
  /** For search, where the bytes are not text. */
  readonly decoded?: string;
  /** Why it was ignored. */
  readonly note?: string;
  /** For a reply to a command: the journal's exact time for that command. */
  readonly time?: string;
}

export interface SentMessage {
  readonly seq: number;
  readonly type: string;
  readonly bytes: Buffer;
}

interface State {
  /** Rises each time the numbering starts again from 1. */
  readonly run: number;
  readonly nextIn: number;
  readonly nextOut: number;
  readonly logonDay: Day | null;
  /** What the last logon asked for and replies must honour while the member is away, as JSON. */
  readonly options: string;
}

const UNUSED: State = { run: 1, nextIn: 1, nextOut: 1, logonDay: null, options: '{}' };

const PAGE = 200;

const SQL = {
  load: `SELECT run, next_in AS nextIn, next_out AS nextOut, logon_day AS logonDay, options
    FROM port_sessions WHERE port = ?`,
  save: 'REPLACE INTO port_sessions (port, run, next_in, next_out, logon_day, options) VALUES (?, ?, ?, ?, ?, ?)',
  log: `INSERT INTO port_messages
    (port, day_id, journal_seq, time, direction, run, seq, type, bytes, decoded, note, owed)
    VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  sent: `SELECT seq, type, bytes FROM port_messages
    WHERE direction = 'out' AND port = ? AND run = ? AND seq BETWEEN ? AND ? ORDER BY seq LIMIT ${PAGE}`,
  settle: 'UPDATE port_messages SET owed = 0 WHERE owed AND port = ? AND run = ? AND seq BETWEEN ? AND ?',
  stranded: 'UPDATE port_messages SET owed = 0 WHERE owed AND port = ? AND run < ? RETURNING id, seq, type, bytes',
  owed: 'SELECT count(*) AS count FROM port_messages WHERE owed AND port = ?',
} as const;

/** One port's sequence numbers and messages, written in the same transactions as the journal. */
export class SessionStore {
  readonly #port: number;
  readonly #context: StoreContext;
  readonly #sql: Statements<typeof SQL>;
  #cached: State | undefined;
  #lastRow = 0;
  /** When the read now being handled came off the socket, which is the time that its messages are logged with. */
  arrivedAt: Nanos | undefined;

  constructor(context: StoreContext, port: number) {
    this.#port = port;
    this.#context = context;
    this.#sql = prepareAll(context.db, SQL);
  }

  get state(): State {
    this.#cached ??= (this.#sql.load.get(this.#port) as State | undefined) ?? UNUSED;
    return this.#cached;
  }

  get time(): Nanos {
    return this.#context.clock();
  }

  /** Changes with every message that is logged. */
  get lastRow(): number {
    return this.#lastRow;
  }

  /** Members begin a day's numbering at 1 without saying so. */
  get firstLogonOfDay(): boolean {
    return this.state.logonDay !== this.#context.venue.day.day;
  }

  /** Replies made while the member was away that it has not yet asked for. */
  get owed(): number {
    return (this.#sql.owed.get(this.#port) as { count: number }).count;
  }

  /** Call it when a transaction is undone. */
  forget(): void {
    this.#cached = undefined;
  }

  loggedOn(options = '{}'): void {
    this.#save({ logonDay: this.#context.venue.day.day, options });
  }

  restart(): void {
    this.#save({ run: this.state.run + 1, nextIn: 1, nextOut: 1 });
  }

  expect(nextIn: number): void {
    this.#save({ nextIn });
  }

  /** Keeps a message numbered `nextOut`. It is `owed` if there is nobody to send it to. */
  keep(message: LoggedMessage, owed: boolean): void {
    this.log('out', { ...message, seq: this.state.nextOut }, owed);
    this.#save({ nextOut: this.state.nextOut + 1 });
  }

  note(note: string): void {
    this.log('note', { type: '', bytes: Buffer.alloc(0), note });
  }

  log(direction: Direction, { type, seq, bytes, decoded, note, time }: LoggedMessage, owed = false): void {
    const { day, engine } = this.#context.venue;
    const at = ((direction === 'in' || direction === 'ignored') && this.arrivedAt) || this.time;
    const place = [this.#port, day.id, engine.seq, time ?? formatTime(at), direction, this.state.run];
    const row = this.#sql.log.run(...place, seq || null, type, bytes, decoded ?? null, note ?? null, Number(owed));
    this.#lastRow = Number(row.lastInsertRowid);
  }

  /** The messages numbered `from` to `to`, read a page at a time as the caller asks for them. */
  replay(from: number, to: number): Iterable<SentMessage[]> {
    this.#sql.settle.run(this.#port, this.state.run, from, to);
    return this.#pages(this.state.run, from, to);
  }

  /** Replies still owed from before the numbering started again, which no resend can reach. */
  takeStranded(): SentMessage[] {
    const rows = this.#sql.stranded.all(this.#port, this.state.run) as (SentMessage & { id: number })[];
    return rows.sort((a, b) => a.id - b.id);
  }

  *#pages(run: number, from: number, to: number): Generator<SentMessage[]> {
    for (let next = from; next <= to; next += PAGE)
      yield this.#sql.sent.all(this.#port, run, next, to) as SentMessage[];
  }

  #save(change: Partial<State>): void {
    this.#cached = { ...this.state, ...change };
    const { run, nextIn, nextOut, logonDay, options } = this.#cached;
    this.#sql.save.run(this.#port, run, nextIn, nextOut, logonDay, options);
  }
}
