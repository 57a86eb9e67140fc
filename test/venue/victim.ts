// A real venue under load, for the crash test to kill. It prints its restored book, then each acknowledged number.
import { flushCompileCache } from 'node:module';
import { nanosOf } from '../../app/runtime/time/instant.ts';
import { openDatabase } from '../../app/store/database.ts';
import { lockFolder } from '../../app/store/folder-lock.ts';
import { sha256 } from '../../app/store/sha256.ts';
import { Venue } from '../../app/venue/venue.ts';
import { commandAt } from './load.ts';

const [dataDir, extent] = process.argv.slice(2);
const clock = () => nanosOf(Date.parse('2026-11-20T10:00:00-05:00'));

async function openVenue() {
  if (extent === 'venue') {
    lockFolder(dataDir);
    return new Venue(openDatabase(dataDir), clock);
  }
  const { openHost } = await import('../../app/main/host/host.ts');
  return (await openHost({ dataDir, mode: 'live', clock })).context.venue;
}

const venue = await openVenue();
const { engine } = venue;
// Node writes the cache at exit, which this process never reaches.
flushCompileCache();
process.stdout.write(
  `${engine.seq} ${sha256(JSON.stringify(engine.symbols().map((symbol) => engine.book(symbol))))}\n`,
);

let next = engine.seq + 1;
async function sender() {
  for (;;) process.stdout.write(`${(await venue.submit(commandAt(next++), 'load')).seq}\n`);
}
await Promise.all(Array.from({ length: 200 }, sender));
