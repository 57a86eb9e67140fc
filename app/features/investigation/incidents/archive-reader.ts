import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { InputFile } from '../../../formats/input/file.ts';
import { readZip } from '../../../formats/tables/zip.ts';
import { safeFileName } from '../../../runtime/files.ts';
import type { JobContext } from '../../../runtime/jobs/jobs.ts';
import type { FilesSpec } from '../input/source-spec.ts';
import { writeFingerprinted } from './evidence.ts';
import { ARCHIVE_FORMAT, MANIFEST, type Manifest, manifestSchema } from './manifest.ts';
import type { Archived } from './vocabulary.ts';

const MAX_MANIFEST_BYTES = 2 ** 25;
const NAME_OFFSET = 30;

/** By its first part or, if it has been packed anew, by its name. */
export function isArchive(path: string): boolean {
  const head = Buffer.alloc(NAME_OFFSET + MANIFEST.length);
  const file = openSync(path, 'r');
  try {
    readSync(file, head);
  } finally {
    closeSync(file);
  }
  return (
    head.toString('latin1', 0, 2) === 'PK' &&
    (head.toString('latin1', NAME_OFFSET) === MANIFEST || /\.zip$/i.test(path))
  );
}

/** Unpacks an archive's inputs into `folder`, and holds each against its hash. */
export async function readArchive(
  { path, folder }: { readonly path: string; readonly folder: string },
  { report }: JobContext<number>,
): Promise<{ spec: FilesSpec; archived: Archived }> {
  const file = await InputFile.open(path, {});
  const parts = await readZip(file).catch(() => {
    throw file.refusal(undefined, 'the archive is damaged or cut short. Copy it again.');
  });
  async function* read(part: string, maxBytes: number): AsyncGenerator<Buffer> {
    const chunks = parts.get(part.toLowerCase());
    if (!chunks) {
      const cause =
        part === MANIFEST
          ? 'this is not an incident archive. Unpack it, and open the files in it.'
          : `the archive lacks ${part}.`;
      throw file.refusal(undefined, cause);
    }
    let bytes = 0;
    for await (const chunk of chunks()) {
      bytes += chunk.length;
      if (bytes > maxBytes)
        throw file.refusal(undefined, `${part} is larger than it should be, so the archive has been altered.`);
      yield chunk;
    }
  }

  const {
    inputs,
    hints,
    rulebook,
    format: _,
    ...archived
  } = parseManifest(file, Buffer.concat(await Array.fromAsync(read(MANIFEST, MAX_MANIFEST_BYTES))));
  const paths: string[] = [];
  for (const { part, name, sha256, bytes } of inputs) {
    const target = join(folder, String(paths.length), safeFileName(name));
    if ((await writeFingerprinted(target, read(part, bytes))).sha256 !== sha256) {
      throw file.refusal(undefined, `${part} does not match its SHA-256, so the archive has been altered or damaged.`);
    }
    report(paths.push(target) / inputs.length);
  }
  return { spec: { kind: 'files', paths, hints, rulebook: rulebook.name }, archived };
}

function parseManifest(file: InputFile, bytes: Buffer): Manifest {
  let json: { format?: unknown } | undefined;
  try {
    json = JSON.parse(String(bytes));
  } catch {
    // Refused below, like any other manifest that cannot be read.
  }
  const { data } = manifestSchema.safeParse(json);
  if (data) return data;
  const isNewer = Number(json?.format) > ARCHIVE_FORMAT;
  throw file.refusal(
    undefined,
    isNewer ? 'a newer RPI Console made this archive. Upgrade to open it.' : `its ${MANIFEST} is damaged.`,
  );
}
