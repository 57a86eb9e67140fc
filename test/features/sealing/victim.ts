// Seals a folder's ended day and moves it, and kills itself at one point on the way.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openHost } from '../../../app/main/host/host.ts';
import { drive, settableClock } from '../../support/driver.ts';
import { NEXT_DAY, rowCount } from './support.ts';

const [dataDir, disk, point] = process.argv.slice(2);
const host = await openHost({ dataDir, mode: 'live', clock: settableClock(NEXT_DAY) });
const { db, venue, journal } = host.context;
const admin = drive(host).as('administrator');
const file = (root: string, table: string) => join(root, 'sealed', '2026-11-20-1', table, '00001.parquet');
const die = () => process.kill(process.pid, 'SIGKILL');
const isSealed = () => journal.sealedDay(1) !== undefined;
const hasMoved = () => db.prepare("SELECT 1 FROM audit_trail WHERE action = 'day.moved'").get() !== undefined;

const atCommit = {
  recorded: isSealed,
  'half removed': () => isSealed() && rowCount(db, 'journal', 1) < journal.lastSeq(1),
  'move recorded': hasMoved,
}[point];
const onDisk = { writing: file(dataDir, 'commands'), copying: file(disk, 'commands') }[point];
venue.onCommit(() => atCommit?.() && die());
if (onDisk) setInterval(() => existsSync(onDisk) && die(), 1);
if (point === 'written') {
  // The files are whole, and the database has yet to hear of them.
  const transact = venue.transact.bind(venue);
  venue.transact = (work) => {
    if (existsSync(file(dataDir, 'events'))) die();
    return transact(work);
  };
}

await admin('sealing.seal', {});
await admin('sealing.move', { dayIds: [1], place: disk });
await host.close();
