import type { Call, Reply } from '../../app/main/host/api.ts';
import type { Bridge, FileRequest } from '../../app/main/host/bridge.ts';
import { MAX_CALLS_A_MESSAGE } from '../../app/main/host/vocabulary.ts';
import { createStore } from './store.ts';

const RECONNECT_MS = 1_000;
const LOST = 'The console did not answer, so this may or may not have been done. Check once it is running again.';

/** False while a browser has lost the console. The desktop window never does. */
export const connected = createStore(true);

/** Browser mode's side of the bridge. `onReconnect` is the cue to ask for everything again. */
export function socketBridge(onReconnect: () => void): Bridge {
  const waiting = new Map<number, (reply: string) => void>();
  const unsent: { id: number; call: Call }[] = [];
  let hearChange: (topics: readonly string[]) => void = () => undefined;
  let lastId = 0;
  let socket = connect();

  function connect(): Promise<WebSocket | undefined> {
    const opening = new WebSocket(new URL('calls', location.href.replace(/^http/, 'ws')));
    opening.onmessage = ({ data }: MessageEvent<string>) => {
      const head = data.indexOf('\n');
      const id = Number(data.slice(0, head));
      const body = data.slice(head + 1);
      if (id === 0) hearChange(JSON.parse(body));
      waiting.get(id)?.(body);
      waiting.delete(id);
    };
    return new Promise((resolve) => {
      opening.onopen = () => {
        resolve(opening);
        if (!connected.get()) onReconnect();
        connected.set(true);
      };
      opening.onclose = () => {
        resolve(undefined);
        connected.set(false);
        for (const answer of waiting.values()) answer(refusal(LOST));
        waiting.clear();
        setTimeout(() => {
          socket = connect();
        }, RECONNECT_MS);
      };
    });
  }

  function flush(open: WebSocket): void {
    while (unsent.length > 0) open.send(JSON.stringify(unsent.splice(0, MAX_CALLS_A_MESSAGE)));
  }

  return {
    async call(call) {
      const open = await socket;
      if (open?.readyState !== WebSocket.OPEN) return refusal('The console is not running, so nothing was done.');
      const id = ++lastId;
      if (unsent.push({ id, call }) === 1) queueMicrotask(() => flush(open));
      return new Promise((resolve) => waiting.set(id, resolve));
    },
    async pickFiles(session, request) {
      const handles: unknown[] = [];
      for (const file of await chooseFiles(request)) {
        // Enough for the caller to refuse it by name, with nothing copied.
        if (file.size > (request.maxBytes ?? file.size)) handles.push({ token: '', name: file.name, size: file.size });
        else {
          const reply: Reply = JSON.parse(await upload(session, file));
          if (reply.failure) return JSON.stringify(reply);
          handles.push(reply.result);
        }
      }
      return JSON.stringify({ result: handles });
    },
    adoptFile: upload,
    async saveFile(_session, { token, name }) {
      Object.assign(document.createElement('a'), { href: `files/${token}`, download: name }).click();
      return '{}';
    },
    onChange(listener) {
      hearChange = listener;
    },
    onMenu: () => undefined,
  };
}

function refusal(message: string): string {
  return JSON.stringify({ failure: { kind: 'refused', message } } satisfies Reply);
}

function chooseFiles({ extensions = [], multiple = false }: FileRequest): Promise<File[]> {
  const accept = extensions.map((extension) => `.${extension}`).join();
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
}

async function upload(session: string | undefined, file: File): Promise<string> {
  const request = { method: 'PUT', body: file, headers: { authorization: `Bearer ${session}` } };
  try {
    return await (await fetch(`files/${encodeURIComponent(file.name)}`, request)).text();
  } catch {
    return refusal(`${file.name} could not be copied to the console. Check that it is a file, and the disk's space.`);
  }
}
