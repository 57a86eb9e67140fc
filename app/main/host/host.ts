import { join } from 'node:path';
import { Banners } from '../../runtime/banners.ts';
import { Changes } from '../../runtime/changes.ts';
import { ClockGuard, type Stopwatch, systemStopwatch } from '../../runtime/clock-guard.ts';
import { Files } from '../../runtime/files.ts';
import { holdFiles } from '../../runtime/held-files.ts';
import { type Log, openLog } from '../../runtime/log.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import { type Clock, systemClock } from '../../runtime/time/clock.ts';
import { AuditTrail } from '../../store/audit-trail.ts';
import { type Db, databasePath } from '../../store/database.ts';
import { lockFolder } from '../../store/folder-lock.ts';
import { Journal } from '../../store/journal.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import { Operators } from '../../store/operators.ts';
import { Prover } from '../../store/prover.ts';
import type { DemoOptions, Feature, HostContext, Mode } from '../../venue/feature.ts';
import { claimFolder, markDemoSeeded } from '../../venue/folder-mode.ts';
import { Sessions } from '../../venue/sign-ins.ts';
import { Venue } from '../../venue/venue.ts';
import type { Call } from './api.ts';
import { Edits } from './edits.ts';
import { FEATURES } from './features.ts';
import { routerOf } from './router.ts';

export interface HostOptions {
  readonly dataDir: string;
  readonly mode: Mode;
  readonly demo?: DemoOptions;
  readonly clock?: Clock;
  /** Exposes jumps of the clock. A `clock` given without one is followed wherever it is set. */
  readonly stopwatch?: Stopwatch;
}

/** One data folder, running. */
export interface Host {
  readonly context: HostContext;
  readonly features: Readonly<Record<string, Feature>>;
  readonly edits: Edits;
  /** `address` is that of a caller who is not at the host. */
  call(call: Call, address?: string): Promise<unknown>;
  close(): Promise<void>;
}

export async function openHost(options: HostOptions): Promise<Host> {
  const cleanup = new AsyncDisposableStack();
  try {
    cleanup.defer(lockFolder(options.dataDir));
    const { db, isNewDemo } = claimFolder(options.dataDir, options.mode);
    cleanup.defer(holdFiles(['', '-wal', '-shm'].map((ending) => db.name + ending)));
    cleanup.defer(() => void db.close());
    const logFile = openLog(join(options.dataDir, IN_FOLDER.log));
    cleanup.defer(logFile.close);
    if (isNewDemo && !options.demo?.still) {
      const { playPastDays } = await import('../../features/simulator/past-days.ts');
      await playPastDays(db, options.clock ?? systemClock);
    }
    const context = createContext(db, logFile.log, options);
    cleanup.defer(() => context.files.clear());
    cleanup.defer(() => context.prover.stop());
    cleanup.defer(() => context.venue.close());
    context.prover.start();
    context.venue.onCommitting((entries) => context.prover.beforeCommit(entries));

    const features = Object.fromEntries<Feature>(
      Object.entries(FEATURES).map(([name, create]) => [name, create(context)]),
    );
    // With every listener in place, turn the day if the console was last open on an earlier one.
    await context.venue.transact(() => undefined);
    if (isNewDemo) {
      for (const feature of Object.values(features)) await feature.seedDemo?.();
      await context.venue.transact(() => markDemoSeeded(db));
    }
    for (const feature of Object.values(features)) {
      cleanup.defer(async () => void (await feature.stop?.()));
      await feature.start?.();
    }
    const edits = new Edits(context.changes);
    return { context, features, edits, call: routerOf(context, features, edits), close: () => cleanup.disposeAsync() };
  } catch (error) {
    await cleanup.disposeAsync();
    throw explainStoreError(error, databasePath(options.dataDir));
  }
}

function createContext(db: Db, log: Log, options: HostOptions): HostContext {
  const { dataDir, mode, demo = {}, stopwatch = options.clock ? undefined : systemStopwatch } = options;
  const clockGuard = new ClockGuard(options.clock ?? systemClock, stopwatch);
  const clock = clockGuard.now;
  const changes = new Changes();
  const operators = new Operators(db);
  return {
    mode,
    demo,
    dataDir,
    clock,
    clockGuard,
    db,
    prover: new Prover(db, clock),
    venue: new Venue(db, clock),
    journal: new Journal(db),
    audit: new AuditTrail(db, clock),
    operators,
    sessions: new Sessions(db, operators, clock),
    files: new Files(join(dataDir, IN_FOLDER.scratch)),
    changes,
    banners: new Banners(changes),
    log,
    links: new Set(),
  };
}
