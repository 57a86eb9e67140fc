// The venue's day goes through a real host, whose clock follows the day's own times, and is then sealed while the next
// day trades at 5,000 commands a second.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openHost } from '../../app/main/host/host.ts';
import { journalSource } from '../../app/replay/journal-source.ts';
import { onlySymbol } from '../../app/replay/runner.ts';
import { parseTime } from '../../app/runtime/time/instant.ts';
import { addOperators, drive } from '../support/driver.ts';
import { type Finding, quick } from './measure.ts';
import { pausesDuring } from './pauses.ts';
import { symbolName, venueDay } from './venue-day.ts';

const COMMANDS = quick ? 40_000 : 300_000;
const TARGET_BYTES = 50;
const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

async function secondsOf(work: () => unknown) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1_000;
}

export default async function (): Promise<Finding[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  let now = parseTime('2026-11-20T09:00:00-05:00');
  const host = await openHost({ dataDir, mode: 'live', clock: () => now });
  await addOperators(host);
  const { venue, journal, db } = host.context;
  const dayId = venue.day.id;
  const waiting = [];
  for (const command of venueDay(COMMANDS)) {
    if (waiting.push(submitAtItsTime(command)) === 1_000) await Promise.all(waiting.splice(0));
  }
  await Promise.all(waiting);

  // Each has a transaction of its own, which reads the clock, and a sender, as on a real day.
  function submitAtItsTime({ time, ...command }) {
    return venue.transact((transaction) => {
      transaction.submit(command, command.type === 'quote' ? 'quotes' : `port:${command.member ?? 'LP00'}-1`);
      now = parseTime(time);
    });
  }

  now = parseTime('2026-11-23T09:30:00-05:00');
  await venue.transact(() => undefined);
  const source = journalSource(journal, dayId);
  const readAll = async (part = source) => {
    for await (const _ of part.read());
  };
  const journalSeconds = await secondsOf(readAll);
  const databaseBytes = () => ['', '-wal'].reduce((sum, end) => sum + statSync(db.name + end).size, 0);
  const before = databaseBytes();

  const next = venueDay(10_000_000, 8_000, 2);
  const sender = setInterval(() => {
    void venue.submitAll(
      Array.from({ length: 50 }, () => next.next().value),
      'bench',
    );
  }, 10);
  await sleep(quick ? 200 : 2_000);
  const administrator = drive(host).as('administrator');
  let sealSeconds = 0;
  const pauses = await pausesDuring('while a day is sealed and removed', async () => {
    sealSeconds = await secondsOf(() => administrator('sealing.seal', {}));
  });
  clearInterval(sender);
  const [{ bytes, commands }] = await administrator('sealing.days');
  const [after, nextCommands] = [databaseBytes(), venue.engine.seq];
  const sealedSeconds = await secondsOf(readAll);
  const symbolSeconds = await secondsOf(async () => readAll(await onlySymbol(source, symbolName(1_000))));
  await host.close();
  rmSync(dataDir, { recursive: true });

  return [
    {
      work: `A sealed day of ${commands.toLocaleString('en-US')} commands, with their events`,
      measured:
        `${megabytes(bytes)}, sealed in ${sealSeconds.toFixed(1)} s; the database and its log went from ` +
        `${megabytes(before)} to ${megabytes(after)}, with ${nextCommands.toLocaleString('en-US')} of the next day`,
      result: `${(bytes / commands).toFixed(1)} bytes a command`,
      target: `${TARGET_BYTES} bytes`,
      met: bytes / commands <= TARGET_BYTES,
    },
    pauses,
    {
      work: 'Reading one symbol of a sealed day, against reading all of it',
      measured: `${symbolSeconds.toFixed(2)} s; all ${sealedSeconds.toFixed(2)} s, and ${journalSeconds.toFixed(2)} s before sealing`,
      result: `${(sealedSeconds / symbolSeconds).toFixed(1)} times as fast`,
      target: 'a figure',
    },
  ];
}
