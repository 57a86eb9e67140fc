import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { performance } from 'node:perf_hooks';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { HostContext, Link } from '../../venue/feature.ts';

const LOOPBACK = '127.0.0.1';
/** A web page can point its own name at loopback, and its requests then carry that name. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const BUCKETS_SECONDS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5];

export interface Readings {
  readonly openAlarms: number;
  readonly diskFreeBytes: number | undefined;
  readonly driftMs: number;
  readonly links: readonly Link[];
}

export interface MetricsServer {
  readonly tcpPort: number;
  close(): Promise<void>;
}

/** Serves Prometheus metrics on loopback. Nothing is counted for them before this, or after `close`. */
export async function serveMetrics(
  context: HostContext,
  tcpPort: number,
  read: () => Readings,
): Promise<MetricsServer> {
  const registry = new Registry();
  const server = createServer((request, response) => void answer(request, response).catch(() => response.destroy()));
  try {
    await once(server.listen(tcpPort, LOOPBACK), 'listening');
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
    throw new Refusal(`Metrics cannot be served on ${LOOPBACK}:${tcpPort}: ${cause}. Choose another port.`);
  }
  server.on('error', (err) => context.log.warn({ err }, 'metrics.failed'));
  const stopCounting = countCommits(context, registry);
  const setGauges = gauges(context, registry);

  async function answer({ method, url, headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!LOCAL_HOST.test(headers.host ?? '')) response.writeHead(403).end();
    else if (method !== 'GET' || url?.split('?')[0] !== '/metrics') response.writeHead(404).end();
    else {
      setGauges(read());
      const text = await registry.metrics();
      response.writeHead(200, { 'content-type': registry.contentType }).end(text);
    }
  }

  return {
    tcpPort: (server.address() as AddressInfo).port,
    async close(): Promise<void> {
      stopCounting();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

function countCommits({ venue }: HostContext, registry: Registry): () => void {
  const registers = [registry];
  const timing = (name: string, help: string): Histogram =>
    new Histogram({ name, help, buckets: BUCKETS_SECONDS, registers });
  const commands = new Counter({ name: 'rpi_commands_total', help: 'Commands journalled.', registers });
  const commits = timing('rpi_commit_seconds', 'From the start of a transaction until it is on disk.');
  const waits = timing('rpi_acknowledgement_seconds', 'From joining the queue until the replies are sent.');
  return venue.onCommit((entries, { queuedAtMs, beganAtMs, syncedAtMs }) => {
    if (entries.length === 0) return;
    const nowMs = performance.now();
    commands.inc(entries.length);
    commits.observe((syncedAtMs - beganAtMs) / 1_000);
    for (const atMs of queuedAtMs) waits.observe((nowMs - atMs) / 1_000);
  });
}

function gauges({ venue }: HostContext, registry: Registry): (readings: Readings) => void {
  const registers = [registry];
  const labelNames = ['kind', 'name'];
  const gauge = (name: string, help: string): Gauge => new Gauge({ name, help, registers });
  const queue = gauge('rpi_queue_depth', 'Pieces of work that wait for a commit.');
  const alarms = gauge('rpi_open_alarms', 'Alarms that nobody has acknowledged.');
  const disk = gauge('rpi_disk_free_bytes', "Space left on the data folder's disk.");
  const drift = gauge('rpi_clock_drift_seconds', "How far the machine's clock has moved from elapsed time.");
  const memory = gauge('process_resident_memory_bytes', 'Resident memory size in bytes.');
  const up = new Gauge({ name: 'rpi_link_up', help: 'Whether an enabled link is connected.', labelNames, registers });
  const messages = new Counter({
    name: 'rpi_link_messages_total',
    help: 'Messages on a port or feed.',
    labelNames: [...labelNames, 'direction'],
    registers,
  });
  return ({ openAlarms, diskFreeBytes = Number.NaN, driftMs, links }) => {
    queue.set(venue.queueDepth);
    alarms.set(openAlarms);
    disk.set(diskFreeBytes);
    drift.set(driftMs / 1_000);
    memory.set(process.memoryUsage.rss());
    up.reset();
    messages.reset();
    for (const { kind, name, state, received, sent } of links.filter((link) => link.state !== 'off')) {
      up.set({ kind, name }, state === 'up' ? 1 : 0);
      if (received !== undefined) messages.inc({ kind, name, direction: 'in' }, received);
      if (sent !== undefined) messages.inc({ kind, name, direction: 'out' }, sent);
    }
  };
}
