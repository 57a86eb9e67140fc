import { statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { action, despite, query } from '../../runtime/methods.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { HOLDS } from '../../runtime/roles.ts';
import { millisOf, parseTime } from '../../runtime/time/instant.ts';
import { VERSION } from '../../runtime/version.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import { Setting } from '../../store/settings.ts';
import type { Feature, HostContext, Link } from '../../venue/feature.ts';
import { longestStopSetting } from '../../venue/folder-mode.ts';
import { Alarms } from './alarms.ts';
import { ClockWatch } from './clock-watch.ts';
import { reportFaults } from './faults.ts';
import { checkDisk, checkQueue } from './limits.ts';
import { Meter } from './meter.ts';
import type { MetricsServer } from './metrics.ts';
import { ALARM_ROLES } from './vocabulary.ts';

const SAMPLE_MS = 1_000;

const storedSchema = z.object({
  lowDiskMb: z.int().min(0).max(1e9),
  /** `null` is off, and 0 lets the system choose. */
  metricsPort: z.int().min(0).max(65_535).nullable(),
});
const settingsSchema = storedSchema.extend({ longestStopDays: z.int().min(0).max(3_650) });

export type HealthSettings = z.infer<typeof settingsSchema>;

/** How the console itself is doing: its alarms, its speed, its disk, its clock and its connections. */
export function healthFeature(context: HostContext) {
  const { db, venue, audit, banners, changes, clock, log } = context;
  const setting = new Setting(db, 'health.settings', storedSchema, { lowDiskMb: 1_024, metricsPort: null });
  const longestStop = longestStopSetting(db);
  const alarms = new Alarms(context);
  const clockWatch = new ClockWatch(context);
  const meter = new Meter();
  let diskFreeBytes: number | undefined;
  let metrics: MetricsServer | undefined;
  let timer: NodeJS.Timeout | undefined;
  let configuring: Promise<unknown> = Promise.resolve();

  reportFaults(context);
  venue.onCommit((entries, times) => meter.count(entries.length, times, venue.queueDepth));
  banners.onChange(({ key, text }, isRaised) => {
    if (isRaised) log.warn({ key, text }, 'banner.raised');
    else log.info({ key }, 'banner.cleared');
    changes.announce('health');
  });

  const links = (): Link[] => [...context.links].flatMap((list) => list());

  function sample(): void {
    const before = meter.links;
    meter.sample(millisOf(clock()), links());
    const states = new Map(before.map(({ kind, name, state }) => [`${kind} ${name}`, state]));
    for (const { kind, name, state, detail } of meter.links) {
      if (state !== (states.get(`${kind} ${name}`) ?? 'off')) log.info({ kind, name, state, detail }, 'link.changed');
    }
    checkQueue(banners, meter.samples);
    clockWatch.check();
    void readDisk();
    changes.announce('health');
  }

  async function readDisk(): Promise<void> {
    const { lowDiskMb } = setting.get();
    const disk = await statfs(context.dataDir).catch(() => undefined);
    diskFreeBytes = disk && disk.bavail * disk.bsize;
    if (diskFreeBytes !== undefined && timer) checkDisk(banners, diskFreeBytes, lowDiskMb);
  }

  async function openMetrics(tcpPort: number | null): Promise<MetricsServer | undefined> {
    if (tcpPort === null) return undefined;
    if (tcpPort === metrics?.tcpPort) return metrics;
    // Loaded late: most consoles never turn metrics on.
    const { serveMetrics } = await import('./metrics.ts');
    return serveMetrics(context, tcpPort, () => ({
      openAlarms: alarms.open().length,
      diskFreeBytes,
      driftMs: clockWatch.view().driftMs,
      links: links(),
    }));
  }

  async function configure({ longestStopDays, lowDiskMb, metricsPort }: HealthSettings, actor: string): Promise<void> {
    const opened = await openMetrics(metricsPort);
    const stored = { lowDiskMb, metricsPort: opened?.tcpPort ?? null };
    let unused = opened;
    try {
      await venue.transact(() => {
        setting.set(stored);
        longestStop.set(longestStopDays);
        audit.record({ actor, action: 'health.changed', subject: 'health', detail: { ...stored, longestStopDays } });
      });
      [unused, metrics] = [metrics, opened];
    } finally {
      if (unused !== metrics) await unused?.close();
    }
    banners.clear('metrics');
    await readDisk();
  }

  return {
    methods: {
      // A locked screen still shows and sounds them.
      alarms: despite(
        HOLDS,
        query(z.void(), () => {
          const lasting = new Set(banners.list().map(({ key }) => key));
          // Only the latest alarm of a key can be about what lasts now.
          return alarms.all().map((alarm) => ({ ...alarm, lasts: lasting.delete(alarm.key) }));
        }),
      ),
      acknowledge: action(ALARM_ROLES, z.object({ ids: z.array(z.int()).min(1).max(1_000) }), ({ ids }, { username }) =>
        alarms.acknowledge(ids, username),
      ),
      overview: query(z.void(), () => ({
        samples: meter.samples,
        links: meter.links,
        diskFreeBytes,
        clock: clockWatch.view(),
        settings: { ...setting.get(), longestStopDays: longestStop.get() },
        isServingMetrics: metrics !== undefined,
        logPath: join(context.dataDir, IN_FOLDER.log),
      })),
      followClock: action(ALARM_ROLES, z.object({ machineTime: z.string().max(50) }), (input, { username }) => {
        const seen = parseTime(input.machineTime);
        if (seen === undefined) throw new Refusal("Give the machine's time that you confirm, in ISO 8601.");
        return clockWatch.follow(seen, username);
      }),
      reopenDay: action(ALARM_ROLES, z.void(), (_, { username }) => clockWatch.reopenDay(username)),
      configure: action(['administrator'], settingsSchema, (settings, { username }) => {
        const done = configuring.then(() => configure(settings, username));
        configuring = done.catch(() => undefined);
        return done;
      }),
    },
    async start(): Promise<void> {
      log.info({ version: VERSION, mode: context.mode, day: venue.day.day, seq: venue.engine.seq }, 'console.started');
      timer = setInterval(sample, SAMPLE_MS).unref();
      clockWatch.check();
      await readDisk();
      try {
        metrics = await openMetrics(setting.get().metricsPort);
      } catch (error) {
        banners.raise({ key: 'metrics', tone: 'danger', text: messageOf(error) });
      }
    },
    async stop(): Promise<void> {
      clearInterval(timer);
      timer = undefined;
      await configuring;
      await metrics?.close();
      await alarms.store();
      log.info({ day: venue.day.day, seq: venue.engine.seq }, 'console.stopped');
    },
  } satisfies Feature;
}
