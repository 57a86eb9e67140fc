import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { InputFile } from '../../../formats/input/file.ts';
import { isZip, readZip } from '../../../formats/input/zip.ts';
import { safeFileName } from '../../../runtime/files.ts';
import type { JobContext } from '../../../runtime/jobs/jobs.ts';
import type { FilesSpec } from '../input/source-spec.ts';
import { writeFingerprinted } from './evidence.ts';
import { ARCHIVE_FORMAT, MANIFEST, type Manifest, manifestSchema } from './manifest.ts';
import type { Archived } from './vocabulary.ts';

const MAX_MANIFEST_BYTES = 2 ** 25;
const NAME_OFFSET = 30;
const TAIL_BYTES = 2 ** 16;

/** By the name of its manifest, which is first or, if it has been packed anew, in the directory at its end. */
export function isArchive(path: string): boolean {
  const file = openSync(path, 'r');
  const bytesAt = (start: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, start));
  };
  try {
    const head = bytesAt(0, NAME_OFFSET + MANIFEST.length);
    const tail = (): Buffer => bytesAt(Math.max(0, fstatSync(file).size - TAIL_BYTES), TAIL_BYTES);
    return isZip(head) && (head.includes(MANIFEST) || tail().includes(MANIFEST));
  } finally {
    closeSync(file);
  }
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
    const entry = parts.get(part.toLowerCase());
    if (!entry) {
      const cause =
        part === MANIFEST
          ? 'this is not an incident archive. Unpack it, and open the files in it.'
          : `the archive lacks ${part}.`;
      throw file.refusal(undefined, cause);
    }
    let bytes = 0;
    for await (const chunk of entry.chunks()) {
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
