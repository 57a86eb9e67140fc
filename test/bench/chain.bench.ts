// What the hash chain costs: the same durable commands through the same host, in short turns with the chain and with
// its one method stubbed out. Throughput is at 1,000 commands in flight. Latency is of one command a commit, with the
// two port messages of an order and its acknowledgement.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SessionStore } from '../../app/features/gateways/session/store.ts';
import { openHost } from '../../app/main/host/host.ts';
import { LogChain } from '../../app/store/chain/log-blocks.ts';
import { type Finding, quick } from './measure.ts';
import { toCommand, workload } from './workload.ts';

const BATCHES = quick ? 200 : 800;
const SINGLES = quick ? 1_000 : 6_000;
const BATCH = 1_000;
const A_CALL = 50;
const TARGET = 0.1;
const MESSAGE = { type: 'New Order Single', bytes: Buffer.alloc(200, 'x') };

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A gap in the chain starts a new block, so small turns come `inARow`. */
async function compare(work: string, turns: number, inARow: number, turn: () => Promise<unknown>): Promise<Finding> {
  const { extend } = LogChain.prototype;
  const times = { chained: [], bare: [] };
  const processor = { chained: 0, bare: 0 };
  for (let at = 0; at < turns; at++) {
    // Thue-Morse order, so that collections and checkpoints, which recur, favour neither side.
    const isChained =
      Math.floor(at / inARow)
        .toString(2)
        .replaceAll('0', '').length %
        2 ===
      0;
    LogChain.prototype.extend = isChained ? extend : () => undefined;
    const [start, used] = [performance.now(), process.threadCpuUsage()];
    await turn();
    const side = isChained ? 'chained' : 'bare';
    times[side].push(performance.now() - start);
    const { user, system } = process.threadCpuUsage(used);
    processor[side] += user + system;
  }
  LogChain.prototype.extend = extend;
  const [chained, bare] = [mean(times.chained), mean(times.bare)];
  const processorCost = 100 * (processor.chained / processor.bare - 1);
  return {
    work: `The hash chain's cost to ${work}`,
    measured: `mean ${chained.toFixed(3)} ms with it, ${bare.toFixed(3)} ms without; ${processorCost.toFixed(1)}% on the processor`,
    result: `${(100 * (chained / bare - 1)).toFixed(1)}%`,
    target: `${100 * TARGET}%`,
    met: chained / bare - 1 <= TARGET,
  };
}

export default async function (): Promise<Finding[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  const host = await openHost({ dataDir, mode: 'live' });
  const { venue, db } = host.context;
  const commands = Array.from(workload(BATCHES * BATCH + SINGLES), toCommand).values();
  const take = (count: number) => Array.from({ length: count }, () => commands.next().value);
  await venue.transact(() => db.exec("INSERT INTO ports VALUES (1, 'BENCH', 'LIQD', 'fix', 0, '{}', NULL)"));
  const port = new SessionStore(host.context, 1);

  const throughput = await compare('a commit of 1,000 durable commands', BATCHES, 1, () =>
    Promise.all(Array.from({ length: BATCH / A_CALL }, () => venue.submitAll(take(A_CALL), 'bench'))),
  );
  const latency = await compare('a commit of one order and its two messages', SINGLES, 25, () =>
    venue.transact((transaction) => {
      port.log('in', MESSAGE);
      transaction.submit(take(1)[0], 'bench');
      port.keep(MESSAGE, false);
    }),
  );
  await host.close();
  rmSync(dataDir, { recursive: true });
  return [throughput, latency];
}
