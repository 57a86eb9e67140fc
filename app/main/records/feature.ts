import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { toCsv } from '../../formats/tables/export.ts';
import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { action, query } from '../../runtime/methods.ts';
import { easternDay } from '../../runtime/time/instant.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';

const jobs = jobsOf<typeof import('./records-jobs.ts')>(import.meta.url, 'records-jobs');

const search = z.string().max(200);

const CSV_COLUMNS = [
  { key: 'seq', kind: 'number' },
  { key: 'time' },
  { key: 'actor' },
  { key: 'action' },
  { key: 'subject' },
  { key: 'detail' },
  { key: 'hash' },
] as const;

async function* csvOf(slices: AsyncIterable<readonly object[]>): AsyncGenerator<string> {
  yield toCsv(CSV_COLUMNS, []);
  for await (const records of slices) yield toCsv(CSV_COLUMNS, records, { header: false });
}

/** The audit trail as a whole, and the folder's checks and backups. */
export function recordsFeature({ db, venue, audit, files, clock }: HostContext) {
  const stopping = new AbortController();
  const { signal } = stopping;

  return {
    methods: {
      about: query(z.object({ subject: search }), ({ subject }) => audit.about(subject)),
      find: query(z.object({ search, offset: z.int().min(0), limit: z.int().min(1).max(1_000) }), (input) =>
        audit.find(input.search, input.offset, input.limit),
      ),
      exportCsv: query(z.object({ search }), (input) =>
        files.create(`audit-trail-${easternDay(clock())}.csv`, (path) =>
          writeFile(path, csvOf(audit.findAll(input.search))),
        ),
      ),
      verify: query(z.object({ keptHash: search.optional() }), ({ keptHash }) =>
        jobs.run('verify', { path: db.name, keptHash }, { signal }),
      ),
      backUp: action(['administrator'], z.void(), async (_, { username }) => {
        const file = await files.create(`rpi-console-${easternDay(clock())}.db`, (target) =>
          jobs.run('makeBackup', { path: db.name, target }, { signal }),
        );
        const detail = { bytes: file.size };
        await venue.transact(() => audit.record({ actor: username, action: 'backup.made', subject: 'folder', detail }));
        return file;
      }),
    },
    stop: (): void => stopping.abort(),
  } satisfies Feature;
}
