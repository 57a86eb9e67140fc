import { once } from 'node:events';
import { WebSocket } from 'ws';

/** Calls a console in browser mode, as its page does. */
export async function connect(url: string) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}calls`);
  const waiting = new Map();
  let lastId = 0;
  socket.on('message', (data) => {
    const [id, reply] = String(data).split('\n');
    waiting.get(Number(id))?.(JSON.parse(reply));
  });
  await once(socket, 'open');
  const remote = {
    socket,
    session: undefined,
    async call(method: string, input?: unknown) {
      const id = ++lastId;
      socket.send(JSON.stringify({ id, call: { method, input, session: remote.session } }));
      const { result, failure } = await new Promise((resolve) => waiting.set(id, resolve));
      if (failure) throw new Error(failure.message);
      return result;
    },
  };
  return remote;
}
