// FIX order to acknowledgement, on loopback, beside a bare echo that makes one synced commit.
//
// Each server is a process of its own with a fresh database. One client sends both the same New Order Singles, taking
// turns, a message every 2 ms, and times each from the write to the whole reply. An order that is late is timed from
// its own write, and the pace resumes from there. The orders rest, so each is journalled, booked, logged and
// acknowledged. The first fifth warm up and are not counted.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '../features/gateways/child.ts';
import { buy, FixClient } from '../features/gateways/fix/client.ts';
import { type Finding, percentile, quick } from './measure.ts';

const ORDERS = quick ? 200 : 5000;
const PACE_MS = 2;

export default async function fixLatency(): Promise<Finding[]> {
  await using cleanup = new AsyncDisposableStack();
  async function connectTo(script: string) {
    const folder = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
    cleanup.defer(() => rmSync(folder, { recursive: true, force: true }));
    const server = await startServer(script, folder);
    cleanup.defer(server.kill);
    const client = new FixClient(server.tcpPort, 'ACME');
    await client.logOn();
    return { client, times: [] as number[] };
  }

  const [gateway, echo] = [await connectTo('serve.ts'), await connectTo('bare-echo.ts')];
  for (let index = 0; index < ORDERS; index++) {
    for (const { client, times } of [gateway, echo]) {
      const order = client.compose('D', buy(`O${index}`, `9.${10 + (index % 90)}`, '47=A|60=<TIME>'));
      const pause = sleep(PACE_MS);
      const start = performance.now();
      client.socket.write(order);
      const reply = await client.read();
      if (index >= ORDERS / 5) times.push(performance.now() - start);
      if (!reply?.includes(client === gateway.client ? '\x01150=0\x01' : order))
        throw new Error(`Order ${index} got ${reply}`);
      await pause;
    }
  }

  const at = (share: number) => [gateway, echo].map(({ times }) => percentile(times, share));
  const [[p50, echoP50], [p99, echoP99]] = [at(0.5), at(0.99)];
  const ms = (value: number) => `${value.toFixed(2)} ms`;
  return [
    {
      work: 'FIX order to acknowledgement on loopback, paced',
      measured: `p50 ${ms(p50)}, p99 ${ms(p99)}; bare echo p50 ${ms(echoP50)}, p99 ${ms(echoP99)}`,
      result: `${(p50 / echoP50).toFixed(1)} times the echo at p50, ${(p99 / echoP99).toFixed(1)} at p99`,
      target: 'p50 and p99, beside a bare echo with one synced commit',
    },
  ];
}
