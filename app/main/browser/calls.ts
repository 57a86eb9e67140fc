import type { WebSocket } from 'ws';
import { z } from 'zod';
import { encodeReply } from '../host/reply.ts';
import type { Workspace } from '../host/workspace.ts';

/** A page that stops reading is dropped, and reconnects, before its backlog can grow past this. */
const MAX_BACKLOG_BYTES = 64 * 1024 * 1024;
const INVALID_DATA = 1007;

const envelope = z.object({ id: z.int().positive(), call: z.unknown() });

/** One page's socket. In: `{id, call}`. Out: the id, a line break and its reply; id 0 brings changed topics. */
export function serveCalls(workspace: Workspace, socket: WebSocket): void {
  const send = (id: number, json: string): void => {
    if (socket.bufferedAmount > MAX_BACKLOG_BYTES) socket.terminate();
    else socket.send(`${id}\n${json}`);
  };
  socket.on(
    'close',
    workspace.onChange((topics) => send(0, JSON.stringify(topics))),
  );
  socket.on('error', () => socket.terminate());
  socket.on('message', async (data) => {
    const message = readEnvelope(String(data));
    if (!message) socket.close(INVALID_DATA, 'That is not a call of the console.');
    else send(message.id, await encodeReply(() => workspace.call(message.call)));
  });
}

function readEnvelope(json: string): z.infer<typeof envelope> | undefined {
  try {
    return envelope.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
