import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, fileHandleSchema } from '../../runtime/files.ts';
import type { HostContext } from '../../venue/feature.ts';

const SECRET = /pass(word|phrase)|secret|token/i;
const MAX_ASKED_CHARACTERS = 1_000;

export interface Download {
  readonly method: string;
  readonly input?: unknown;
  readonly actor: string;
}

/**
 * Records the file that a call is about to hand out, as its result or as that result's `file`. Every export passes
 * here, so no feature can forget to. A file that cannot be recorded is not handed out.
 */
export async function recordDownload(context: HostContext, download: Download, result: unknown): Promise<void> {
  const file = handleIn(result);
  if (!file) return;
  const { files, venue, audit, changes } = context;
  try {
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(files.pathOf(file))) hash.update(chunk);
    const { method, actor, input } = download;
    const detail = { method, asked: askedOf(input), bytes: file.size, sha256: hash.digest('hex') };
    await venue.transact(() => audit.record({ actor, action: 'file.exported', subject: `file:${file.name}`, detail }));
    changes.announce('records');
  } catch (error) {
    files.release(file);
    throw error;
  }
}

export function handleIn(result: unknown): FileHandle | undefined {
  if (typeof result !== 'object' || result === null) return undefined;
  if ('token' in result) return fileHandleSchema.safeParse(result).data;
  return 'file' in result ? handleIn(result.file) : undefined;
}

function askedOf(input: unknown): unknown {
  const json = JSON.stringify(input ?? null, (name, value) => (SECRET.test(name) ? undefined : value));
  return json.length > MAX_ASKED_CHARACTERS ? `${json.slice(0, MAX_ASKED_CHARACTERS)}…` : JSON.parse(json);
}
