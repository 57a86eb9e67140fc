// How long an order waits while work falls due in 12,000 symbols at once, on a real host and disk: an import of the
// symbol list, a dead quote feed, the regular close and the next day's opening. A probe sends one cancel after another.
// Each wait is set against the whole of the work, which is what it would be if the work were done in one piece.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { controlsOf } from '../../app/features/controls/public.ts';
import { openHost } from '../../app/main/host/host.ts';
import { order } from '../support/commands.ts';
import { addOperators, drive, settableClock } from '../support/driver.ts';
import { type Finding, median, percentile, quick } from './measure.ts';

const SYMBOLS = Array.from({ length: quick ? 2_000 : 12_000 }, (_, at) => `S${at}`).sort();
const ORDERS_A_SYMBOL = 8;
const TARGET_MS = 25;

export default async function (): Promise<Finding[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  const clock = settableClock('2026-11-19T10:00:00-05:00', true);
  const host = await openHost({ dataDir, mode: 'live', clock });
  await addOperators(host);
  const { as, upload, submit } = drive(host);
  const { venue } = host.context;
  const desk = as('desk');
  const last = () => venue.engine.symbol(SYMBOLS.at(-1));

  async function waitsDuring(what: string, begin: () => unknown, isDone: () => unknown): Promise<Finding> {
    const waits: number[] = [];
    const startedAt = performance.now();
    let begun: unknown;
    do {
      const sentAt = performance.now();
      if (waits.length === 0) begun = begin();
      await submit({ type: 'cancel', id: 'probe' });
      waits.push(performance.now() - sentAt);
    } while (!isDone());
    await begun;
    const longest = percentile(waits, 1);
    return {
      work: `An order's longest wait during ${what}, in ${SYMBOLS.length.toLocaleString('en-US')} symbols`,
      measured: `median ${median(waits).toFixed(1)} ms; the whole work ${(performance.now() - startedAt).toFixed(0)} ms`,
      result: `${longest.toFixed(1)} ms`,
      target: `${TARGET_MS} ms`,
      met: longest <= TARGET_MS,
    };
  }

  await desk('controls.change', { hours: true, staleness: true, listedOnly: true, collar: 10 });
  const file = await upload(
    'list.csv',
    `Symbol,Tick,Round lot\n${SYMBOLS.map((each) => `${each},0.01,100\n`).join('')}`,
  );
  const { fingerprint } = await desk('controls.previewSymbols', { file });
  const findings = [await waitsDuring('an import', () => desk('controls.importSymbols', { file, fingerprint }), last)];

  for (let at = 0; at < SYMBOLS.length; at += 100) {
    const commands = SYMBOLS.slice(at, at + 100).flatMap((symbol) => [
      { type: 'quote' as const, symbol, bid: '10.00', ask: '10.05' },
      ...Array.from({ length: ORDERS_A_SYMBOL }, (_, n) => order(`${symbol}-${n}`, 'buy', `9.9${n}`, { symbol })),
    ]);
    await submit(...commands);
  }
  globalThis.gc?.();
  const loseFeed = () => controlsOf(host.context).staleness.lose(SYMBOLS);
  const setTime = (time: string) => () => clock.set(time);
  findings.push(
    await waitsDuring('a dead feed', loseFeed, () => last().stale),
    await waitsDuring('the regular close', setTime('2026-11-19T16:00:00-05:00'), () => last().restingOrders === 0),
    await waitsDuring("a day's opening", setTime('2026-11-20T10:00:00-05:00'), last),
  );
  await host.close();
  rmSync(dataDir, { recursive: true });
  return findings;
}
