import type { WebSocket } from 'ws';
import { z } from 'zod';
import { encodeReply } from '../host/reply.ts';
import type { Workspace } from '../host/workspace.ts';
import { inTurn } from './turns.ts';

/** A page that stops reading is dropped, and reconnects, before its backlog can grow past this. */
const MAX_BACKLOG_BYTES = 64 * 1024 * 1024;
/** Past this, a socket is not read until its calls have had their turns. */
const MAX_UNSTARTED_CALLS = 32;
const INVALID_DATA = 1007;

const envelope = z.object({ id: z.int().positive(), call: z.unknown() });

/** One page's socket. In: `{id, call}`. Out: the id, a line break and its reply; id 0 brings changed topics. */
export function serveCalls(workspace: Workspace, socket: WebSocket, addressOf: () => string | undefined): void {
  const send = (id: number, json: string): void => {
    if (socket.bufferedAmount > MAX_BACKLOG_BYTES) socket.terminate();
    else socket.send(`${id}\n${json}`);
  };
  const view = workspace.openView((topics) => inTurn(() => send(0, JSON.stringify(topics))), addressOf);
  let unstarted = 0;
  socket.on('close', () => view.close());
  socket.on('error', () => socket.terminate());
  socket.on('message', (data) => {
    if (++unstarted === MAX_UNSTARTED_CALLS) socket.pause();
    inTurn(async () => {
      if (--unstarted === 0 && socket.isPaused) socket.resume();
      const message = readEnvelope(String(data));
      if (!message) socket.close(INVALID_DATA, 'That is not a call of the console.');
      else send(message.id, await encodeReply(() => view.call(message.call)));
    });
  });
}

function readEnvelope(json: string): z.infer<typeof envelope> | undefined {
  try {
    return envelope.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
