import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { type FileHandle, fileHandleSchema } from '../../../runtime/files.ts';
import { action, query } from '../../../runtime/methods.ts';
import { siblingModule } from '../../../runtime/paths.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { runJob } from '../../../runtime/worker.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { ArchiveJob } from '../archive/write-worker.ts';
import type { Clerk } from '../clerk.ts';
import { verifiedChunksOf } from '../documents/chunks.ts';
import { membersCsv, representationsCsv } from '../exports.ts';
import { id, mpid } from '../inputs.ts';
import { subjectOf, type View } from '../office.ts';
import { importRoster, planImport } from '../roster/import.ts';
import type { Roster } from '../roster/read.ts';
import { MAX_IMPORT_BYTES, MAY } from '../terms.ts';
import { memberFile } from '../views/file.ts';

const source = z.object({ file: fileHandleSchema, encoding: z.string().max(40).optional() });

/** Files in and out. `signal` ends their workers when the console stops. */
export function transferMethods({ db, files, audit, operators }: HostContext, clerk: Clerk, signal: AbortSignal) {
  const inWorker = <Result>(module: string, job: object): Promise<Result> =>
    runJob(siblingModule(import.meta.url, `../${module}`), job, { signal });

  function read({ file, encoding }: z.output<typeof source>): Promise<Roster> {
    if (file.size > MAX_IMPORT_BYTES)
      throw new Refusal(`${file.name} passes the limit of 10 MB for a list of members.`);
    return inWorker('roster/read-worker', { path: files.pathOf(file), encoding });
  }

  function exportCsv(name: string, csvOf: (view: View) => string): Promise<FileHandle> {
    const view = clerk.view();
    return files.create(`${name}-${view.today}.csv`, (path) => writeFile(path, csvOf(view)));
  }

  return {
    previewImport: query(source, async (input) => {
      const roster = await read(input);
      return planImport(clerk.view(), roster);
    }),
    importMembers: action(
      MAY.keepMembers,
      source.extend({ fingerprint: z.string().max(64) }),
      async (input, caller) => {
        const { file, fingerprint } = input;
        return clerk.perform(caller, importRoster, { roster: await read(input), name: file.name, fingerprint });
      },
    ),
    exportMembers: query(z.void(), () => exportCsv('members', membersCsv)),
    exportRepresentations: query(z.void(), () => exportCsv('representations', representationsCsv)),
    document: query(z.object({ id }), (input) => {
      const document = clerk.view().records.documents.get(input.id);
      return files.create(document.name, (path) => writeFile(path, verifiedChunksOf(db, document)));
    }),
    exportFile: query(z.object({ mpid }), (input, caller) => {
      const view = clerk.view();
      const extract = {
        time: view.time,
        exportedBy: caller.username,
        head: audit.head(),
        people: Object.fromEntries(operators.list().map(({ username, name }) => [username, name])),
        file: memberFile(view, input.mpid),
        history: audit.about(subjectOf(input)),
      };
      return files.create(`${input.mpid}-file-${view.today}.zip`, (target) =>
        inWorker('archive/write-worker', { databasePath: db.name, target, extract } satisfies ArchiveJob),
      );
    }),
  };
}
