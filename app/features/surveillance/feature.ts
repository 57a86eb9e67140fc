import { join } from 'node:path';
import { z } from 'zod';
import { filterSchema, pageSchema, scopeSchema } from '../../replay/filter/schemas.ts';
import { Backlog } from '../../replay/projection-store/backlog.ts';
import { JobRunner } from '../../replay/projection-store/job-runner.ts';
import { sourceTitle } from '../../replay/projection-store/source-spec.ts';
import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { action, query } from '../../runtime/methods.ts';
import { holdsAny } from '../../runtime/roles.ts';
import { easternDay } from '../../runtime/time/instant.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import { Setting } from '../../store/settings.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { type FilesIdentity, openedSet } from '../investigation/public.ts';
import { addFileSection, openRecords } from '../membership/public.ts';
import { Alerts, alertOf, alertRows, notesOf, waitingFor } from './alerts.ts';
import type { Finding } from './finding.ts';
import { alertId, alertIds, handlingMethods } from './handling.ts';
import type { ScanJob } from './jobs.ts';
import { alertTasks } from './member-tasks.ts';
import { STANDARD_THRESHOLDS, thresholdsSchema } from './thresholds.ts';
import { ALERT_KINDS, ALERT_ROLES, ALERT_STATES, SEVERITIES, THRESHOLD_NAMES, THRESHOLD_ROLES } from './vocabulary.ts';

const WATCH_EVERY_MS = 10_000;
/** Keeps each commit short, since orders wait behind it. */
const ALERTS_PER_COMMIT = 50;

const questionSchema = z.object({
  filter: filterSchema.default({}),
  state: z.enum(ALERT_STATES).optional(),
  kind: z.enum(ALERT_KINDS).optional(),
  assignee: z.string().max(200).optional(),
  severity: z.enum(SEVERITIES).optional(),
});

/** Watches Retail Orders for signs that they are not retail, and keeps the alerts. */
export function surveillanceFeature(context: HostContext) {
  const { db, venue, journal, audit, changes, files, clock } = context;
  const jobs = new JobRunner(context, jobsOf<typeof import('./jobs.ts')>(import.meta.url, 'jobs'));
  const thresholds = new Setting(db, 'surveillance.thresholds', thresholdsSchema, STANDARD_THRESHOLDS);
  const backlog = new Backlog(context);
  const alerts = new Alerts(context);
  const store = join(context.dataDir, IN_FOLDER.surveillanceStore);

  addFileSection(context, {
    tasks: () => alertTasks(db),
    archive: (member) => jobs.run('archiveTexts', { database: db.name, filter: { member } }),
  });

  const rules = (): Pick<ScanJob, 'database' | 'thresholds' | 'closings'> => ({
    database: db.name,
    thresholds: thresholds.get(),
    closings: openRecords(db).closings.all(),
  });

  /** Resolves to how many were new. */
  async function raise(findings: readonly Finding[], foundIn: FilesIdentity | null = null): Promise<number> {
    let raised = 0;
    for (let at = 0; at < findings.length; at += ALERTS_PER_COMMIT) {
      const batch = findings.slice(at, at + ALERTS_PER_COMMIT);
      raised += await venue.transact(() => batch.filter((finding) => alerts.keep(finding, foundIn)).length);
      for (const topic of ['surveillance', 'records']) changes.announce(topic);
    }
    return raised;
  }

  /** Reads only what the journal has gained. */
  async function watch(): Promise<{ raised: number; commandsRead: number }> {
    const round = { raised: 0, commandsRead: 0 };
    await backlog.clear(journal.days(), async (source) => {
      const scan = await jobs.write('scanForNews', { store, source, filter: {}, ...rules() });
      round.raised += await raise(scan.findings);
      round.commandsRead += scan.commandsRead;
      return scan;
    });
    round.raised += await raise(await jobs.run('checkRepresentations', { ...rules(), today: easternDay(clock()) }));
    return round;
  }

  return {
    methods: {
      ...handlingMethods(context, alerts),
      alerts: query(questionSchema.extend(pageSchema.shape), ({ filter, offset, limit, ...more }) =>
        alertRows(db, { ...filter, ...more }, offset, limit),
      ),
      alert: query(alertId, ({ id }) => ({ ...alertOf(db, id), notes: notesOf(db, id) })),
      waiting: query(z.void(), (_, caller) => (holdsAny(caller, ALERT_ROLES) ? waitingFor(db, caller.username) : 0)),
      export: query(questionSchema.extend({ ids: alertIds.optional() }), ({ filter, ...more }) =>
        files.create(`rpi-alerts-${easternDay(clock())}.csv`, (path) =>
          jobs.run('writeAlerts', { database: db.name, filter: { ...filter, ...more }, path }),
        ),
      ),
      thresholds: query(z.void(), () => thresholds.get()),
      setThresholds: action(THRESHOLD_ROLES, thresholdsSchema, (next, { username }) =>
        venue.transact(() => {
          const before = thresholds.get();
          const changed = THRESHOLD_NAMES.filter((name) => next[name] !== before[name]);
          if (changed.length === 0) return;
          const detail = Object.fromEntries(changed.map((name) => [name, { from: before[name], to: next[name] }]));
          thresholds.set(next);
          audit.record({ actor: username, action: 'thresholds.set', subject: 'surveillance', detail });
        }),
      ),
      /** The round that runs by itself, without the wait. */
      catchUp: action(ALERT_ROLES, z.void(), watch),
      scan: action(ALERT_ROLES, scopeSchema, async ({ source: id, filter }, { username }) => {
        const opened = id === undefined ? undefined : openedSet(context, id);
        const source = opened?.source ?? { database: db.name };
        const { found, findings, warnings } = await jobs.run('scanForNews', { store: '', source, filter, ...rules() });
        const result = { found, raised: await raise(findings, opened?.identity) };
        const detail = { source: sourceTitle(source), ...filter, ...result };
        await venue.transact(() =>
          audit.record({ actor: username, action: 'scan.run', subject: 'surveillance', detail }),
        );
        return { ...result, warnings };
      }),
    },
    start: (): void => jobs.repeat('Surveillance', WATCH_EVERY_MS, watch),
    stop: (): Promise<void> => jobs.close(),
  } satisfies Feature;
}
