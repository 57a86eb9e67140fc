import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { encodeReply } from '../host/reply.ts';
import { MAX_CALLS_A_MESSAGE } from '../host/vocabulary.ts';
import type { Workspace } from '../host/workspace.ts';
import { inTurn } from './turns.ts';

/** A page that stops reading is dropped, and reconnects, before its backlog can grow past this. */
const MAX_BACKLOG_BYTES = 64 * 1024 * 1024;
/** Past this, a socket is not read until its messages have had their turns. */
const MAX_UNSTARTED_MESSAGES = 32;
const INVALID_DATA = 1007;

const envelope = z.object({ id: z.int().positive(), call: z.unknown() });
const envelopes = z.array(envelope).max(MAX_CALLS_A_MESSAGE);

/**
 * One page's socket, on its `connection`. In: `{id, call}`, or a list of them. Out: the id, a line break and its reply;
 * id 0 brings changed topics.
 */
export function serveCalls(
  workspace: Workspace,
  socket: WebSocket,
  connection: Duplex,
  addressOf: () => string | undefined,
): void {
  const send = (id: number, json: string): void => {
    if (socket.bufferedAmount > MAX_BACKLOG_BYTES) socket.terminate();
    else socket.send(`${id}\n${json}`);
  };
  const view = workspace.openView((topics) => inTurn(() => send(0, JSON.stringify(topics))), addressOf);
  let unstarted = 0;

  function answer(json: string): void {
    if (--unstarted === 0 && socket.isPaused) socket.resume();
    const calls = readEnvelopes(json);
    if (!calls) socket.close(INVALID_DATA, 'That is not a call of the console.');
    // A write costs more than most answers do, so those that are ready at once leave together.
    connection.cork();
    for (const { id, call } of calls ?? []) void encodeReply(() => view.call(call)).then((reply) => send(id, reply));
    setImmediate(() => connection.uncork());
  }

  socket.on('close', () => view.close());
  socket.on('error', () => socket.terminate());
  socket.on('message', (data) => {
    if (++unstarted === MAX_UNSTARTED_MESSAGES) socket.pause();
    inTurn(() => answer(String(data)));
  });
}

function readEnvelopes(json: string): z.infer<typeof envelopes> | undefined {
  try {
    return envelopes.parse([JSON.parse(json)].flat());
  } catch {
    return undefined;
  }
}
