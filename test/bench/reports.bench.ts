/*
 * A month of 21 days with 200,000 Retail Orders each, the level of June 2018, from 20 RMOs and 50,000 accounts in
 * 2,000 symbols. One day is played through the engine and journalled under each of the dates, so every day costs a
 * reader the same and the month's totals are known beforehand. It needs about 3 GB in the temporary folder.
 *
 * A real host then reports the month while surveillance reads it too, and again after a restart. All the while a
 * desk sends an order and asks for the book every 20 ms. Its wait runs from when that was due, so a stall counts.
 */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { shown } from '../../app/features/reports/present/vocabulary.ts';
import { Random } from '../../app/features/simulator/random.ts';
import { retailSize } from '../../app/features/simulator/retail-sizes.ts';
import { openHost } from '../../app/main/host/host.ts';
import { Calendar } from '../../app/runtime/calendar/calendar.ts';
import { easternTime, formatTime } from '../../app/runtime/time/instant.ts';
import { openDatabase } from '../../app/store/database.ts';
import { Journal } from '../../app/store/journal.ts';
import { type Command, Engine, formatPrice, RULEBOOKS } from '../../engine/index.ts';
import { addOperators, drive, settableClock } from '../support/driver.ts';
import { type Finding, median, percentile, quick } from './measure.ts';

const [DAYS, ORDERS_A_DAY] = quick ? [3, 20_000] : [21, 200_000];
const [SYMBOLS, RMOS, ACCOUNTS] = [2_000, 20, 50_000];
const FIRST_DAY = '2026-06-01';
const RULEBOOK = RULEBOOKS['byx-2025'];
const DESK_EVERY_MS = 20;
const JUNE = { filter: { from: FIRST_DAY, to: '2026-06-30' } };

function* commandsOfDay(): Generator<Command> {
  const random = new Random(2018);
  const quote = (symbol: string, bid = 200_000 + 100 * random.between(0, 3)): Command => {
    return { type: 'quote', symbol, bid: formatPrice(bid), ask: formatPrice(bid + 500) };
  };
  for (let rmo = 0; rmo < RMOS; rmo++) yield { type: 'rmo', member: `RM${rmo}`, status: 'approved' };
  for (let symbol = 0; symbol < SYMBOLS; symbol++) yield quote(`S${symbol}`);
  for (let sent = 0; sent < ORDERS_A_DAY; sent++) {
    const symbol = `S${Math.floor(SYMBOLS * random.fraction() ** 3)}`;
    const [side, otherSide] = random.chance(0.5) ? (['buy', 'sell'] as const) : (['sell', 'buy'] as const);
    if (random.chance(0.1)) yield quote(symbol);
    if (random.chance(0.15)) {
      const rpi = { rpi: true, peg: 'primary', offset: '0.001' } as const;
      yield { type: 'order', id: `P${sent}`, member: 'LIQD', symbol, side: otherSide, qty: 400, ...rpi };
    }
    const account = random.between(1, ACCOUNTS);
    const sender = { member: `RM${account % RMOS}`, account: `A${account}` };
    yield { type: 'order', id: `R${sent}`, ...sender, symbol, side, qty: retailSize(random), retail: 1 };
  }
  yield { type: 'close' };
}

/** Returns the month's price improvement and commands. */
function journalMonth(dataDir: string) {
  const db = openDatabase(dataDir);
  db.pragma('synchronous = OFF');
  const journal = new Journal(db);
  const engine = new Engine(RULEBOOK);
  const open = (day: string) => journal.openDay(day, RULEBOOK, formatTime(easternTime(day))).id;
  const bell = easternTime(FIRST_DAY, 34_200_000_000_000n);
  const gap = 23_400_000_000_000n / BigInt(Math.ceil(1.3 * ORDERS_A_DAY) + SYMBOLS);
  const dayId = open(FIRST_DAY);
  let improvement = 0n;
  db.transaction(() => {
    for (const untimed of commandsOfDay()) {
      const command = { ...untimed, time: formatTime(bell + BigInt(engine.seq) * gap) };
      const events = engine.apply(command);
      journal.append([{ dayId, seq: engine.seq, source: 'bench', command, events }]);
      for (const event of events) if (event.type === 'trade') improvement += BigInt(event.qty * event.improvement);
    }
  })();
  const copy = db.prepare(
    'INSERT INTO journal SELECT ?, seq, source, replace(command, ?, ?), events FROM journal WHERE day_id = ?',
  );
  for (let later = 1; later < DAYS; later++) {
    const day = new Calendar().businessDaysAfter(FIRST_DAY, later);
    copy.run(open(day), FIRST_DAY, day, dayId);
  }
  // Synced now, or the console's first checkpoint would wait for all of this to reach the disk.
  db.pragma('synchronous = FULL');
  open('2026-07-01');
  db.close();
  return { improvement: formatPrice(improvement * BigInt(DAYS)), commands: engine.seq * DAYS };
}

async function startConsole(dataDir: string) {
  const host = await openHost({ dataDir, mode: 'live', clock: settableClock('2026-07-01T10:00:00-04:00', true) });
  await addOperators(host);
  return { desk: drive(host).as('desk'), submit: drive(host).submit, close: host.close };
}

/** The desk's waits, in milliseconds, for as long as `work` lasts. */
async function deskWaitsDuring({ desk, submit }, work: Promise<unknown>) {
  let isDone = false;
  const ended = work.finally(() => {
    isDone = true;
  });
  const waits: number[] = [];
  while (!isDone) {
    const due = performance.now() + DESK_EVERY_MS;
    await sleep(DESK_EVERY_MS);
    await submit({ type: 'order', id: 'D', member: 'DESK', symbol: 'S0', side: 'buy', qty: 1, price: '1', tif: 'ioc' });
    await desk('market.book', { symbol: 'S0' });
    waits.push(performance.now() - due);
  }
  await ended;
  return waits;
}

async function timed(work: Promise<object>) {
  const start = performance.now();
  return { ...(await work), ms: performance.now() - start };
}

const seconds = (ms: number) => `${(ms / 1_000).toFixed(2)} s`;
const spread = (waits: number[]) =>
  `median ${median(waits).toFixed(1)} ms, p99 ${percentile(waits, 0.99).toFixed(1)} ms, worst ${percentile(waits, 1).toFixed(0)} ms`;

export default async function reportsBench(): Promise<Finding[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  try {
    const month = journalMonth(dataDir);
    const first = await startConsole(dataDir);
    const idle = await deskWaitsDuring(first, sleep(quick ? 1_000 : 5_000));
    const reading = Promise.all([timed(first.desk('reports.report', JUNE)), timed(first.desk('surveillance.catchUp'))]);
    const busy = await deskWaitsDuring(first, reading);
    const [cold, watched] = await reading;
    await first.close();

    const second = await startConsole(dataDir);
    const warm = await timed(second.desk('reports.report', JUNE));
    const narrow = await timed(
      second.desk('reports.report', { filter: { ...JUNE.filter, symbol: 'S1', member: 'RM1' } }),
    );
    await second.close();

    for (const totals of [cold, warm].map((report) => Object.fromEntries(report.totals))) {
      assert.equal(totals['Retail Orders entered'], shown(DAYS * ORDERS_A_DAY, 'count'));
      assert.equal(totals['Price improvement'], shown(month.improvement, 'money'));
    }
    const reread = warm.commandsRead + narrow.commandsRead;
    return [
      {
        work: `Report ${DAYS} days of ${shown(ORDERS_A_DAY, 'count')} Retail Orders (${shown(month.commands, 'count')} commands)`,
        measured: `first ${seconds(cold.ms)}, with surveillance ${seconds(watched.ms)} beside it; after a restart ${seconds(warm.ms)}; one member in one symbol ${seconds(narrow.ms)}`,
        result: `${reread} commands reread; ${(cold.ms / warm.ms).toFixed(0)}× faster the second time`,
        target: 'no closed day is reread',
        met: reread === 0,
      },
      {
        work: 'An order and a look at the book, while that month is first read',
        measured: `${spread(busy)}; when idle, ${spread(idle)}`,
        result: `${(median(busy) / median(idle)).toFixed(1)}× the idle median`,
        target: 'p99 under 100 ms, the pace of the live screens',
        met: percentile(busy, 0.99) < 100,
      },
    ];
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}
