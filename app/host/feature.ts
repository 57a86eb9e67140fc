import type { z } from 'zod';
import type { Operators } from '../operators/operators.ts';
import type { Sessions } from '../operators/sessions.ts';
import type { Operator, Role } from '../operators/terms.ts';
import type { AuditTrail } from '../store/audit-trail.ts';
import type { Db } from '../store/database.ts';
import type { Journal } from '../store/journal.ts';
import type { Clock } from '../time/clock.ts';
import type { Banners } from './banners.ts';
import type { Changes } from './changes.ts';
import type { Files } from './files.ts';
import type { Venue } from './venue.ts';

export type Mode = 'live' | 'demo';

export interface DemoOptions {
  /** A LOBSTER book file to take the away quotes from. */
  readonly quotesFile?: string;
  /** Leaves the simulator idle and the past days out, for tests that want the accounts but a still market. */
  readonly still?: boolean;
}

/** What the host lends to each feature. */
export interface HostContext {
  readonly mode: Mode;
  readonly demo: DemoOptions;
  readonly dataDir: string;
  readonly clock: Clock;
  /** Read at any time; write only inside `venue.transact`. A worker opens `readDatabase(db.name)`. */
  readonly db: Db;
  readonly venue: Venue;
  readonly journal: Journal;
  readonly audit: AuditTrail;
  readonly operators: Operators;
  readonly sessions: Sessions;
  readonly files: Files;
  readonly changes: Changes;
  readonly banners: Banners;
}

/** Who may call a method: anyone at all, any operator who is signed in, or the holders of certain roles. */
export type Access = 'anyone' | 'signed-in' | readonly Role[];

/** One call of the API. Input and result travel as JSON, so neither holds a `bigint`, a `Map` or bytes. */
export interface Method<Input = never, Result = unknown> {
  readonly access: Access;
  readonly input: z.ZodType<unknown, Input>;
  /** Whether a call makes the feature's queries ask again. */
  readonly changes: boolean;
  run(input: unknown, caller: Operator | undefined): Result | Promise<Result>;
}

type Run<Schema extends z.ZodType, Result, Caller> = (
  input: z.output<Schema>,
  caller: Caller,
) => Result | Promise<Result>;

/** A method that only reads, open to every operator who is signed in. */
export function query<Schema extends z.ZodType, Result>(
  input: Schema,
  run: Run<Schema, Result, Operator>,
): Method<z.input<Schema>, Result> {
  return define('signed-in', false, input, run);
}

/** A method that changes something. */
export function action<Schema extends z.ZodType, Result>(
  access: Exclude<Access, 'anyone'>,
  input: Schema,
  run: Run<Schema, Result, Operator>,
): Method<z.input<Schema>, Result> {
  return define(access, true, input, run);
}

/** A method for before sign-in. */
export function unguarded<Schema extends z.ZodType, Result>(
  input: Schema,
  run: Run<Schema, Result, Operator | undefined>,
): Method<z.input<Schema>, Result> {
  return define('anyone', false, input, run);
}

// The dispatcher checks the input and the caller before it calls `run`, which is what makes this cast true.
function define<Input, Result>(
  access: Access,
  changes: boolean,
  input: z.ZodType,
  run: unknown,
): Method<Input, Result> {
  return { access, changes, input, run } as Method<Input, Result>;
}

export type Methods = Readonly<Record<string, Method<unknown>>>;

/** A part of the console: its share of the API, and its share of starting and stopping. */
export interface Feature {
  readonly methods: Methods;
  /** Fills a new demo folder, before any feature starts. */
  seedDemo?(): unknown;
  start?(): unknown;
  stop?(): unknown;
}
