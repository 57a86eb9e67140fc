// A real host under load, for the crash test to kill. It prints its restored book, then each acknowledged number.
import { openHost } from '../../app/main/host/host.ts';
import { sha256 } from '../../app/store/sha256.ts';
import { settableClock } from '../support/driver.ts';
import { commandAt } from './load.ts';

const clock = settableClock('2026-11-20T10:00:00-05:00');
const { venue } = (await openHost({ dataDir: process.argv[2], mode: 'live', clock })).context;
const { engine } = venue;
process.stdout.write(
  `${engine.seq} ${sha256(JSON.stringify(engine.symbols().map((symbol) => engine.book(symbol))))}\n`,
);

let next = engine.seq + 1;
async function sender() {
  for (;;) process.stdout.write(`${(await venue.submit(commandAt(next++), 'load')).seq}\n`);
}
await Promise.all(Array.from({ length: 200 }, sender));
