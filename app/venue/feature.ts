import type { Banners } from '../runtime/banners.ts';
import type { Changes } from '../runtime/changes.ts';
import type { ClockGuard } from '../runtime/clock-guard.ts';
import type { Files } from '../runtime/files.ts';
import type { Log } from '../runtime/log.ts';
import type { Methods } from '../runtime/methods.ts';
import type { Clock } from '../runtime/time/clock.ts';
import type { AuditTrail } from '../store/audit-trail.ts';
import type { Db } from '../store/database.ts';
import type { Journal } from '../store/journal.ts';
import type { Operators } from '../store/operators.ts';
import type { Prover } from '../store/prover.ts';
import type { Sessions } from './sign-ins.ts';
import type { Venue } from './venue.ts';

export type Mode = 'live' | 'demo';

export interface DemoOptions {
  /** A LOBSTER book file to take the away quotes from. */
  readonly quotesFile?: string;
  /** Leaves the simulator idle and the past days out, for tests that want the accounts but a still market. */
  readonly still?: boolean;
}

/** A port, a feed or another connection to the outside. */
export interface Link {
  readonly kind: string;
  readonly name: string;
  /** `waiting` is ready, with nobody at the other end. */
  readonly state: 'up' | 'waiting' | 'down' | 'off';
  readonly detail?: string;
  /** Counts that only rise, until its numbering starts again. */
  readonly received?: number;
  readonly sent?: number;
}

/** What the host lends to each feature. */
export interface HostContext {
  readonly mode: Mode;
  readonly demo: DemoOptions;
  readonly dataDir: string;
  /** It follows no large jump of the machine's clock until an operator says so. */
  readonly clock: Clock;
  readonly clockGuard: ClockGuard;
  /** Read at any time; write only inside `venue.transact`. A worker opens `readDatabase(db.name)`. */
  readonly db: Db;
  readonly venue: Venue;
  readonly journal: Journal;
  readonly audit: AuditTrail;
  readonly prover: Prover;
  readonly operators: Operators;
  readonly sessions: Sessions;
  readonly files: Files;
  readonly changes: Changes;
  readonly banners: Banners;
  readonly log: Log;
  /** A feature adds a function that lists its connections, for the Health screen and the metrics. */
  readonly links: Set<() => readonly Link[]>;
}

/** A part of the console: its share of the API, and its share of starting and stopping. */
export interface Feature {
  readonly methods: Methods;
  /** Fills a new demo folder, before any feature starts. */
  seedDemo?(): unknown;
  start?(): unknown;
  stop?(): unknown;
}
