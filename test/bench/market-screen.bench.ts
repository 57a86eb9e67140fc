// The Market screen in Chromium at 1920×1080, on the real host and database, while 8,000 symbols take 20,000 durable
// commands a second: 70% quotes, the rest RPI, Enhanced RPI, displayed and Retail Orders and cancels. The tape shows
// all symbols, and the selected one gets 200 commands a second. After a warm-up, the page records its long tasks and
// the time between frames for ten minutes (`--quick`: eight seconds). Heaps are read after a forced collection, in
// windows that the frame figures leave out; memory is flat if the last reading is within 10% of the one a fifth of
// the way in. The full run writes about 5 GB to the temporary folder.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Page } from '@playwright/test';
import { serveBrowser } from '../../app/main/browser/server.ts';
import { Workspace } from '../../app/main/host/workspace.ts';
import buildRenderer from '../../scripts/build.js';
import { launchOptions } from '../../scripts/chromium.js';
import { addOperators, settableClock } from '../support/driver.ts';
import { type Finding, percentile, quick } from './measure.ts';
import { wideMarket } from './wide-market.ts';

const SYMBOLS = 8_000;
const PER_SECOND = 20_000;
const MAX_COMMIT = 1_000;
const WINDOWS = quick ? 2 : 10;
const WINDOW_MS = quick ? 4_000 : 60_000;

/** Feeds the venue at a steady rate, in small commits. It makes up a short stall, but never more than two seconds. */
function startLoad(venue, commands) {
  const load = { sent: 0, isWanted: true, done: Promise.resolve() };
  load.done = (async () => {
    for (let lastMs = performance.now(), owed = 0; load.isWanted; ) {
      if (owed < MAX_COMMIT) await sleep(10);
      const nowMs = performance.now();
      owed = Math.min(owed + ((nowMs - lastMs) * PER_SECOND) / 1_000, 2 * PER_SECOND);
      lastMs = nowMs;
      const { length } = await venue.submitAll(commands.take(Math.min(Math.floor(owed), MAX_COMMIT)), 'bench');
      owed -= length;
      load.sent += length;
    }
  })();
  return load;
}

const watch = (page: Page, ms: number) =>
  page.evaluate(async (lengthMs) => {
    const frames: number[] = [];
    const tasks: number[] = [];
    const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)));
    observer.observe({ type: 'longtask' });
    const start = await new Promise<number>(requestAnimationFrame);
    for (let last = start; last - start < lengthMs; ) {
      const now = await new Promise<number>(requestAnimationFrame);
      frames.push(now - last);
      last = now;
    }
    observer.disconnect();
    return { frames, tasks };
  }, ms);

export default async function (): Promise<Finding[]> {
  await buildRenderer();
  const cleanup = new AsyncDisposableStack();
  try {
    return await measure(cleanup);
  } finally {
    await cleanup.disposeAsync();
  }
}

async function openMarket(cleanup: AsyncDisposableStack) {
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  cleanup.defer(() => rmSync(dataDir, { recursive: true, force: true }));
  const clock = settableClock('2026-11-20T10:00:00-05:00', true);
  const workspace = await Workspace.open({ dataDir, mode: 'live', clock });
  cleanup.defer(() => workspace.close());
  await addOperators(workspace.host);
  const server = await serveBrowser(workspace, 0);
  cleanup.defer(server.close);
  const browser = await chromium.launch(launchOptions());
  cleanup.defer(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  const { venue, sessions } = workspace.host.context;
  await page.addInitScript((token) => sessionStorage.setItem('session', token), sessions.open('desk'));
  return { venue, page, url: server.url };
}

async function measure(cleanup: AsyncDisposableStack): Promise<Finding[]> {
  const { venue, page, url } = await openMarket(cleanup);
  const market = wideMarket(SYMBOLS);
  await venue.submitAll(market.opening, 'bench');
  await page.goto(url);
  await page.getByLabel('All symbols').check();
  await page.locator(`[aria-label="Symbols"][aria-rowcount="${SYMBOLS + 1}"]`).waitFor();
  const devtools = await page.context().newCDPSession(page);

  const load = startLoad(venue, market);
  cleanup.defer(() => {
    load.isWanted = false;
    return load.done;
  });
  await sleep(quick ? 2_000 : 20_000);

  const windows = [];
  while (windows.length < WINDOWS) {
    const [sentBefore, startMs] = [load.sent, performance.now()];
    const { frames, tasks } = await watch(page, WINDOW_MS);
    const rate = ((load.sent - sentBefore) * 1_000) / (performance.now() - startMs);
    await devtools.send('HeapProfiler.collectGarbage');
    const pageMb = (await devtools.send('Runtime.getHeapUsage')).usedSize / 2 ** 20;
    globalThis.gc?.();
    windows.push({ frames, tasks, rate, pageMb, hostMb: process.memoryUsage().heapUsed / 2 ** 20 });
  }
  return findingsOf(windows);
}

function findingsOf(windows): Finding[] {
  const frames = windows.flatMap((window) => window.frames);
  const tasks = windows.flatMap((window) => window.tasks);
  const rate = Math.round(windows.reduce((sum, window) => sum + window.rate, 0) / windows.length);
  const longest = Math.max(0, ...tasks);
  const [early, last] = [windows[Math.ceil(windows.length / 5) - 1], windows.at(-1)];
  const growth = last.pageMb / early.pageMb;
  const mb = (key: string) => `${early[key].toFixed(1)} to ${last[key].toFixed(1)} MB`;
  return [
    {
      work: `Market screen, 8,000 symbols at ${rate.toLocaleString('en-US')} commands a second`,
      measured: `frames p50 ${percentile(frames, 0.5).toFixed(1)} ms, p95 ${percentile(frames, 0.95).toFixed(1)} ms`,
      result: longest > 0 ? `longest task ${longest} ms, ${tasks.length} over 50 ms` : 'no task over 50 ms',
      target: 'no task over 100 ms at 20,000 a second',
      met: longest <= 100 && rate >= 0.98 * PER_SECOND,
    },
    {
      work: `Market screen memory over ${(WINDOWS * WINDOW_MS) / 1_000} s`,
      measured: `page heap ${mb('pageMb')}, host heap ${mb('hostMb')}`,
      result: `${growth.toFixed(2)}×`,
      target: 'flat',
      met: growth <= 1.1,
    },
  ];
}
