import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { toCsv } from '../../formats/tables/export.ts';
import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { action, query } from '../../runtime/methods.ts';
import { easternDay } from '../../runtime/time/instant.ts';
import { PROOF_ACTIONS } from '../../store/anchors.ts';
import type { AuditFilter, AuditRecord } from '../../store/audit-trail.ts';
import type { AnchorReason } from '../../store/prover.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { Backups, scheduleSchema } from './backups.ts';
import { actionLabel, worded } from './sentences.ts';

const jobs = jobsOf<typeof import('./records-jobs.ts')>(import.meta.url, 'records-jobs');

export const ANCHOR_INTERVAL_MS = 60_000;
/** Matching runs between writes, and waits while their rows are worded. */
const ROWS_A_WRITE = 50;

const text = z.string().max(200);

const filterSchema = z.object({
  search: text,
  day: z.iso.date().optional(),
  actor: text.optional(),
  action: text.optional(),
  hidesAnchors: z.boolean().optional(),
});

const CSV_COLUMNS = [
  { key: 'seq', kind: 'number' },
  { key: 'time' },
  { key: 'actor' },
  { key: 'action' },
  { key: 'subject' },
  { key: 'detail' },
  { key: 'hash' },
  { key: 'sentence' },
] as const;

async function* csvOf(slices: AsyncIterable<readonly AuditRecord[]>): AsyncGenerator<string> {
  yield toCsv(CSV_COLUMNS, []);
  for await (const records of slices) {
    for (let at = 0; at < records.length; at += ROWS_A_WRITE) {
      yield toCsv(CSV_COLUMNS, records.slice(at, at + ROWS_A_WRITE).map(worded), { header: false });
    }
  }
}

function filterOf({ hidesAnchors, search, day, actor, action }: z.infer<typeof filterSchema>): AuditFilter {
  return { search, day, actor, action, exceptAction: hidesAnchors && !action ? PROOF_ACTIONS.anchored : undefined };
}

/** The audit trail as a whole, and the folder's proofs and backups. */
export function recordsFeature(context: HostContext) {
  const { db, venue, audit, prover, files, clock, changes, banners } = context;
  const stopping = new AbortController();
  const { signal } = stopping;
  const backups = new Backups(context, signal);
  let timer: NodeJS.Timeout | undefined;

  /** A commit that fails raises its own alarm, and the next anchor covers all that this one would have. */
  async function anchor(reason: AnchorReason): Promise<void> {
    const { seq } = audit.head();
    await prover.anchor(reason, (work) => venue.transact(work)).catch(() => undefined);
    if (!signal.aborted && audit.head().seq !== seq) changes.announce('records');
  }

  return {
    methods: {
      about: query(z.object({ subject: text }), ({ subject }) => audit.about(subject)),
      find: query(filterSchema.extend({ offset: z.int().min(0), limit: z.int().min(1).max(1_000) }), async (input) =>
        (await audit.find(filterOf(input), input.offset, input.limit)).map(worded),
      ),
      choices: query(z.void(), async () => {
        const { actors, actions } = await audit.choices();
        return { actors, actions: actions.map((name) => [name, actionLabel(name)] as const) };
      }),
      exportCsv: query(filterSchema, (input) =>
        files.create(`audit-trail-${input.day ?? easternDay(clock())}.csv`, (path) =>
          writeFile(path, csvOf(audit.findAll(filterOf(input)))),
        ),
      ),
      verify: query(z.object({ keptHash: text.optional() }), async ({ keptHash }) => {
        await anchor('verify');
        return jobs.run('verify', { path: db.name, keptHash }, { signal });
      }),
      backUp: action(['administrator'], z.void(), (_, { username }) =>
        files.create(`rpi-console-${easternDay(clock())}.db`, (target) => backups.makeFor(username, target)),
      ),
      backups: query(z.void(), () => backups.status),
      scheduleBackups: action(['administrator'], scheduleSchema, (schedule, { username }) =>
        backups.setSchedule(schedule, username),
      ),
    },
    start(): void {
      const [fault] = prover.faults;
      if (fault) banners.alarm('records', `Records were altered while the console was stopped. ${fault} Run Verify.`);
      timer = setInterval(() => void anchor('interval').then(() => backups.runIfDue()), ANCHOR_INTERVAL_MS);
      timer.unref();
    },
    async stop(): Promise<void> {
      clearInterval(timer);
      stopping.abort();
      await backups.ended();
    },
  } satisfies Feature;
}
