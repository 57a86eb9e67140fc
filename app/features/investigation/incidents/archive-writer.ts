import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Zip, ZipDeflate } from 'fflate';
import { RULEBOOKS } from '../../../../engine/rulebooks.ts';
import { commandLine, eventLine } from '../../../formats/session/write.ts';
import type { JobContext } from '../../../runtime/jobs/jobs.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { VERSION } from '../../../runtime/version.ts';
import { readDatabase } from '../../../store/database.ts';
import { Journal } from '../../../store/journal.ts';
import { sha256 } from '../../../store/sha256.ts';
import { explain } from '../explain/explain.ts';
import { type FilesSpec, openSource, withoutFolders } from '../input/source-spec.ts';
import { Timeline } from '../timeline/timeline.ts';
import { checkInputs, type Evidence, type Fingerprint, type KeptInput, writeFingerprinted } from './evidence.ts';
import { ARCHIVE_FORMAT, MANIFEST, MAX_ARCHIVE_BYTES, type Manifest } from './manifest.ts';
import { printReport } from './report.ts';
import type { Incident } from './vocabulary.ts';

const MOST_LISTED = 100_000;

export interface Export {
  readonly incident: Incident;
  readonly evidence: Evidence;
  readonly exportedAt: string;
  readonly exportedBy: string;
  readonly dataDir: string;
  readonly database: string;
  readonly scratch: string;
  readonly target: string;
}

type Part = readonly [name: string, read: () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>];

/** The result is worked out afresh from the very files that go in, which is what another machine will do. */
export async function writeArchive(job: Export, { report }: JobContext<number>): Promise<Fingerprint> {
  const { incident, exportedAt, exportedBy } = job;
  const { spec, inputs } = await stage(job);
  if (inputs.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_ARCHIVE_BYTES) {
    throw new Refusal('An archive holds up to 4 GB of inputs. Open gzip copies of the files, or a shorter span.');
  }
  const { source, warnings } = await openSource(spec, (share) => report(share * 0.8));
  const scratchPath = join(job.scratch, 'timeline.db');
  using timeline = await Timeline.open(source, scratchPath);

  const manifest = {
    format: ARCHIVE_FORMAT,
    version: VERSION,
    exportedAt,
    exportedBy,
    incident: { ...incident, notes: [...incident.notes], bookmarks: [...incident.bookmarks] },
    rulebook: RULEBOOKS[spec.rulebook],
    hints: spec.hints,
    inputs: inputs.map((input, index) => ({ part: `inputs/${index + 1}/${input.name}`, ...input })),
    digest: timeline.digest(),
  } satisfies Manifest;
  const findings = {
    summary: timeline.summary(),
    warnings: [...warnings].map((text) => withoutFolders(text, spec.paths)),
    gaps: timeline.findings.gaps(0, MOST_LISTED),
    divergences: timeline.findings.page(0, MOST_LISTED),
    explanations: incident.bookmarks.map((bookmark) => ({ label: bookmark.label, ...explain(timeline, bookmark) })),
  };
  const documents = [
    [MANIFEST, asJson(manifest)],
    ['report.pdf', await printReport(manifest, findings)],
    ['findings.json', asJson(findings)],
  ] as const;
  const sums = [...documents.map(([part, bytes]) => ({ part, sha256: sha256(bytes) })), ...manifest.inputs];
  const parts: Part[] = [
    ...documents.map(([name, bytes]): Part => [name, () => [bytes]]),
    ['SHA256SUMS', () => [Buffer.from(sums.map((sum) => `${sum.sha256}  ${sum.part}\n`).join(''))]],
    ...manifest.inputs.map(({ part }, index): Part => [part, () => createReadStream(spec.paths[index] as string)]),
  ];
  return writeFingerprinted(job.target, zipped(parts, new Date(exportedAt)));
}

function asJson(value: unknown): Uint8Array {
  return Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
}

/** A journal day travels as a session file, with each command's recorded events after it. */
async function stage({
  evidence,
  dataDir,
  database,
  scratch,
}: Export): Promise<{ spec: FilesSpec; inputs: readonly KeptInput[] }> {
  if (evidence.kind === 'files') {
    const { inputs, hints, rulebook } = evidence;
    return { spec: { kind: 'files', paths: checkInputs({ dataDir, inputs }), hints, rulebook }, inputs };
  }
  const db = readDatabase(database);
  using _ = { [Symbol.dispose]: () => db.close() };
  const journal = new Journal(db);
  const day = journal.day(evidence.dayId);
  if (!day) throw new Refusal('This console has no such day in its journal.');
  const name = `journal-${day.day}.jsonl`;
  const path = join(scratch, name);
  const entries = journal.entries(day.id).take(journal.lastSeq(day.id));
  const lines = entries.map(({ command, events }) =>
    Buffer.from(`${[commandLine(command), ...events.map((event) => eventLine(event))].join('\n')}\n`),
  );
  const inputs = [{ name, ...(await writeFingerprinted(path, lines)) }];
  return { spec: { kind: 'files', paths: [path], hints: {}, rulebook: day.rulebook }, inputs };
}

async function* zipped(parts: readonly Part[], mtime: Date): AsyncGenerator<Uint8Array> {
  const packed: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    packed.push(chunk);
  });
  for (const [name, read] of parts) {
    const entry = Object.assign(new ZipDeflate(name, { level: 3 }), { mtime });
    zip.add(entry);
    for await (const chunk of read()) {
      entry.push(chunk);
      yield* packed.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* packed;
}
