import { once } from 'node:events';
import { type ClientOptions, WebSocket } from 'ws';

/** Calls a console in browser mode, as its page does. */
export async function connect(url: string, options?: ClientOptions) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}calls`, options);
  const heard: string[][] = [];
  const waiting = new Map();
  const unsent = [];
  // One call goes bare, as released programs send it.
  const flush = () => socket.send(JSON.stringify(unsent.length === 1 ? unsent.pop() : unsent.splice(0)));
  let lastId = 0;
  socket.on('message', (data) => {
    const [id, reply] = String(data).split('\n');
    if (id === '0') heard.push(JSON.parse(reply));
    waiting.get(Number(id))?.(JSON.parse(reply));
  });
  await once(socket, 'open');
  const remote = {
    socket,
    /** Each announcement of changed topics. */
    heard,
    session: undefined,
    async call(method: string, input?: unknown, more?: object) {
      const id = ++lastId;
      if (unsent.push({ id, call: { method, input, session: remote.session, ...more } }) === 1) queueMicrotask(flush);
      const { result, failure } = await new Promise((resolve) => waiting.set(id, resolve));
      if (failure) throw new Error(failure.message);
      return result;
    },
  };
  return remote;
}
