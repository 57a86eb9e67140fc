import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { type FileHandle, fileHandleSchema } from '../../../runtime/files.ts';
import { jobsOf } from '../../../runtime/jobs/jobs.ts';
import { action, query } from '../../../runtime/methods.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { holdsAny } from '../../../runtime/roles.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { verifiedChunksOf } from '../documents/chunks.ts';
import { day, id, mpid } from '../records/inputs.ts';
import { subjectOf } from '../records/store.ts';
import { MAX_IMPORT_BYTES, MAY } from '../records/vocabulary.ts';
import type { RosterImporter } from '../roster/importer.ts';
import type { ImportPlan } from '../roster/plan.ts';
import type { MembershipService } from '../service/service.ts';
import { memberFile } from '../views/file.ts';
import { fileSectionsOf } from '../views/file-sections.ts';
import type { ListJob } from './jobs.ts';

const jobs = jobsOf<typeof import('./jobs.ts')>(import.meta.url, 'jobs');

const source = z.object({
  file: fileHandleSchema,
  encoding: z.string().max(40).optional(),
  dateOrder: z.enum(['mdy', 'dmy']).optional(),
  /** Without it, columns of status are passed over. */
  carryOver: z.boolean().default(false),
});

/** Files in and out. `signal` ends their jobs when the console stops. */
export function transferMethods(
  { db, venue, files, audit, clock }: HostContext,
  service: MembershipService,
  importer: RosterImporter,
  signal: AbortSignal,
) {
  function plan({ file, ...hints }: z.output<typeof source>): Promise<ImportPlan> {
    if (file.size > MAX_IMPORT_BYTES)
      throw new Refusal(`${file.name} passes the limit of 10 MB for a list of members.`);
    return jobs.run(
      'plan',
      { path: files.pathOf(file), ...hints, databasePath: db.name, now: clock() },
      { signal, lane: 'short' },
    );
  }

  function exportCsv(list: ListJob['list'], on: Day = service.view().today): Promise<FileHandle> {
    return files.create(`${list}-${on}.csv`, (target) =>
      jobs.run('writeList', { databasePath: db.name, now: clock(), list, on, target }, { signal }),
    );
  }

  return {
    previewImport: query(source, plan),
    importMembers: action(MAY.keepMembers, source.extend({ fingerprint: z.string().max(64) }), (input, caller) => {
      if (input.carryOver && !holdsAny(caller, MAY.review))
        throw new Refusal('Only a reviewer may carry over RMO status.');
      return importer.run(caller, input.file.name, input.fingerprint, () => plan(input));
    }),
    exportRoster: query(z.object({ day }), (input) => exportCsv('roster', input.day)),
    exportMembers: query(z.void(), () => exportCsv('members')),
    exportRepresentations: query(z.void(), () => exportCsv('representations')),
    document: query(z.object({ id }), (input) => {
      const document = service.view().records.documents.get(input.id);
      return files.create(document.name, (path) => writeFile(path, verifiedChunksOf(db, document)));
    }),
    exportFile: query(z.object({ mpid }), async (input, caller) => {
      const sections = await Promise.all(fileSectionsOf({ venue }).map((section) => section.archive(input.mpid)));
      const view = service.view();
      const extract = {
        time: view.time,
        exportedBy: caller.username,
        head: audit.head(),
        people: Object.fromEntries(view.operators.list().map(({ username, name }) => [username, name])),
        names: view.people.everyone(),
        file: memberFile(view, input.mpid),
        history: audit.about(subjectOf(input)),
      };
      return files.create(`${input.mpid}-file-${view.today}.zip`, (target) =>
        jobs.run('writeArchive', { databasePath: db.name, target, extract, texts: sections.flat() }, { signal }),
      );
    }),
  };
}
