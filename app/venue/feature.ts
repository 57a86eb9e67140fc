import type { Banners } from '../runtime/banners.ts';
import type { Changes } from '../runtime/changes.ts';
import type { Files } from '../runtime/files.ts';
import type { Methods } from '../runtime/methods.ts';
import type { Clock } from '../runtime/time/clock.ts';
import type { AuditTrail } from '../store/audit-trail.ts';
import type { Db } from '../store/database.ts';
import type { Journal } from '../store/journal.ts';
import type { Operators } from '../store/operators.ts';
import type { Sessions } from './sign-ins.ts';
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

/** A part of the console: its share of the API, and its share of starting and stopping. */
export interface Feature {
  readonly methods: Methods;
  /** Fills a new demo folder, before any feature starts. */
  seedDemo?(): unknown;
  start?(): unknown;
  stop?(): unknown;
}
