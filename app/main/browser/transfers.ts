import { createReadStream, createWriteStream } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../../runtime/refusal.ts';
import { SAFETY_HEADERS } from '../host/page.ts';
import { encodeReply } from '../host/reply.ts';
import type { Workspace } from '../host/workspace.ts';

const MAX_UPLOAD_BYTES = 16 * 1024 ** 3;

/** A browser gives no path, so a chosen file is copied to the host's scratch folder. */
export async function receiveFile(
  workspace: Workspace,
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const reply = await encodeReply(async () => {
    const session = request.headers.authorization?.replace(/^Bearer /, '');
    const files = workspace.filesFor(session);
    if (!(Number(request.headers['content-length']) <= MAX_UPLOAD_BYTES)) {
      throw new Refusal(`${name} must have a stated size of at most 16 GB.`);
    }
    const file = await files.create(name, (path) => pipeline(request, createWriteStream(path)));
    files.giveTo(file, session);
    return file;
  });
  response.writeHead(200, { ...SAFETY_HEADERS, 'content-type': 'application/json' }).end(reply);
}

/** The token is the permission: it serves once, and only while the sign-in that was given it is in force. */
export async function sendFile(workspace: Workspace, token: string, response: ServerResponse): Promise<void> {
  const files = workspace.filesHolding({ token });
  const path = files.pathOf({ token });
  const name = encodeURIComponent(basename(path)).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  response.writeHead(200, {
    ...SAFETY_HEADERS,
    // Never shown in the page's origin, whatever a member put in it.
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename*=UTF-8''${name}`,
  });
  await pipeline(createReadStream(path), response);
  files.release({ token });
}
