// Plays one of QuickFIX's acceptance scripts: `I` lines are sent, `E` lines expected, `i` and `e` lines are connection
// events, and a number and a comma after the letter name one of several connections.
import { setTimeout as sleep } from 'node:timers/promises';
import { Peer } from '../peer.ts';
import { checksumOf, complete, fixLength, SOH, timestamp } from './wire.ts';

const PATIENCE_MS = 30_000;
const TIMESTAMP = /^\d{8}-\d\d:\d\d:\d\d(\.\d{3})?$/;

/** The tags whose values a script cannot know. All others must be equal, BodyLength too, and in the same order. */
const FREE = { 10: /^\d{3}$/, 42: TIMESTAMP, 52: TIMESTAMP, 60: TIMESTAMP, 122: TIMESTAMP };

const show = (message?: string) => message?.replaceAll(SOH, '|') ?? 'a disconnect';

// A time ahead rounds up, so that dropping the milliseconds never brings it nearer than the script means.
const withTimes = (line: string) =>
  line.replace(/<TIME([+-]\d+)?>/g, (_, shift = 0) => timestamp(Date.now() + shift * 1000 + (shift > 0 ? 999 : 0)));

function matches(expected: string, received: string) {
  const [want, got] = [expected, received].map((message) => message.split(SOH).map((field) => field.split(/=(.*)/s)));
  const same = ([tag, value]: string[], at: number) =>
    got[at][0] === tag && (FREE[tag]?.test(got[at][1]) ?? got[at][1] === value);
  return (
    want.length === got.length && want.every(same) && received.endsWith(`10=${checksumOf(received.slice(0, -7))}${SOH}`)
  );
}

async function hear(peer: Peer) {
  const silence = sleep(PATIENCE_MS, 'silence', { ref: false });
  return (await Promise.race([peer.read(), silence]))?.toString('latin1');
}

/** Resolves to what went wrong, or to `undefined` if the acceptor did all that the script expects. */
export async function playScript(script: string, tcpPort: number) {
  const peers = new Map<string, Peer>();
  try {
    for (const [index, line] of script.split(/\r?\n/).entries()) {
      const [, kind, name = '1', text] = /^([iIeE])(?:(\d+),)?(.*?) *$/.exec(line) ?? [];
      const peer = peers.get(name);
      if (!kind) continue;
      if (kind === 'i' && text === 'CONNECT') peers.set(name, new Peer(tcpPort, fixLength));
      else if (!peer) return `line ${index + 1}: there is no connection ${name}`;
      else if (kind === 'i' && text === 'DISCONNECT') await peer.close();
      else if (kind === 'i') return `line ${index + 1}: unknown instruction ${text}`;
      else if (kind === 'I') peer.socket.write(complete(withTimes(text)), 'latin1');
      else {
        const expected = kind === 'E' ? complete(withTimes(text)) : undefined;
        const received = await hear(peer);
        if (expected && received ? matches(expected, received) : expected === received) continue;
        return `line ${index + 1}\n  expected ${show(expected)}\n  received ${show(received)}`;
      }
    }
    return undefined;
  } finally {
    for (const peer of peers.values()) peer.socket.destroy();
  }
}
