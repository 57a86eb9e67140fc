// What twenty operators on the Market screen add to the time from a FIX order to its acknowledgement.
//
// The console serves over TLS in a process of its own, while 500 symbols take 1,000 commands a second. A second process
// plays the operators. This one sends an order about every 2 ms, in windows of two seconds that take turns with the
// operators connected and gone. The first pair of windows warms up and is not counted.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buy, FixClient } from '../features/gateways/fix/client.ts';
import { type Finding, percentile, quick } from './measure.ts';

const OPERATORS = 20;
const PAIRS = quick ? 3 : 9;
const WINDOW_MS = 2_000;
const SETTLE_MS = 400;
const PACE_MS = 2;

export default async function team(): Promise<Finding[]> {
  await using cleanup = new AsyncDisposableStack();
  const folder = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  cleanup.defer(() => rmSync(folder, { recursive: true, force: true }));
  function start(script: string, ...args: string[]) {
    const child = fork(join(import.meta.dirname, script), args);
    const exited = once(child, 'exit');
    cleanup.defer(async () => void (await Promise.all([exited, child.kill('SIGKILL')])));
    const ended = exited.then(() => [new Error(`${script} ended`)]);
    async function hear() {
      const [message] = await Promise.race([once(child, 'message'), ended]);
      if (message instanceof Error) throw message;
      return message;
    }
    return { hear, ask: (message: object) => child.send(message) && hear() };
  }

  const screens = start('team-screens.ts');
  const wayIn = await start('team-host.ts', folder, String(OPERATORS)).hear();
  const client = new FixClient(wayIn.tcpPort, 'ACME');
  await client.logOn();

  let orders = 0;
  async function timeOrders(): Promise<number[]> {
    await sleep(SETTLE_MS);
    const times: number[] = [];
    for (const endMs = performance.now() + WINDOW_MS; performance.now() < endMs; await sleep(PACE_MS)) {
      const order = client.compose('D', buy(`O${++orders}`, `9.${10 + (orders % 90)}`, '47=A|60=<TIME>'));
      const startMs = performance.now();
      client.socket.write(order);
      const reply = await client.read();
      times.push(performance.now() - startMs);
      if (!reply?.includes('\x01150=0\x01')) throw new Error(`Order ${orders} got ${reply}`);
    }
    return times;
  }

  const [alone, watched]: number[][] = [[], []];
  let answers = 0;
  for (let pair = 0; pair < PAIRS; pair++) {
    // Each goes first in turn, since the book and the journal grow.
    const earlier = pair % 2 ? await timeOrders() : undefined;
    const before = await screens.ask({ wayIn });
    const withScreens = await timeOrders();
    const after = await screens.ask({});
    const without = earlier ?? (await timeOrders());
    if (pair === 0) continue;
    watched.push(...withScreens);
    alone.push(...without);
    answers += after.answers - before.answers;
  }

  const perSecond = Math.round((answers * 1_000) / ((PAIRS - 1) * (WINDOW_MS + SETTLE_MS)));
  const mean = (times: number[]) => times.reduce((sum, time) => sum + time) / times.length;
  const figures = {
    p50: [watched, alone].map((times) => percentile(times, 0.5)),
    mean: [watched, alone].map(mean),
    p99: [watched, alone].map((times) => percentile(times, 0.99)),
  };
  return Object.entries(figures).map(([name, [withMs, withoutMs]]) => ({
    work: `FIX acknowledgement with ${OPERATORS} operators, who get ${perSecond} answers a second: ${name}`,
    measured: `${withMs.toFixed(2)} ms, and ${withoutMs.toFixed(2)} ms with none`,
    result: `${(withMs / withoutMs).toFixed(2)}×`,
    target: 'under 1.2×',
    met: withMs / withoutMs < 1.2,
  }));
}
