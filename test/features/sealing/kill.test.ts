import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyDatabase } from '../../../app/main/records/verify-folder.ts';
import { databasePath, readDatabase } from '../../../app/store/database.ts';
import { Journal } from '../../../app/store/journal.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { busyDay, endDay, filesUnder, NEXT_DAY, rowCount } from './support.ts';

const POINTS = ['writing', 'written', 'recorded', 'half removed', 'copying', 'move recorded'];

test('a kill at each stage of sealing and moving loses nothing, and the next start goes on', async () => {
  const first = await startHost();
  const [{ dataDir }, disk] = [first, scratchFolder()];
  await first.submit(...busyDay(8_000));
  const dayId = await endDay(first);
  const entries = JSON.stringify([...first.context.journal.entries(dayId)]);
  await first.close();

  for (const point of POINTS) {
    const { status, stderr } = spawnSync(process.execPath, [
      join(import.meta.dirname, 'victim.ts'),
      dataDir,
      disk,
      point,
    ]);
    expect([point, status === 0, String(stderr)]).toEqual([point, false, '']);
    const db = readDatabase(databasePath(dataDir));
    expect(JSON.stringify([...new Journal(db).entries(dayId)]) === entries, point).toBe(true);
    if (point === 'half removed') expect(rowCount(db, 'journal', dayId)).toBeGreaterThan(0);
    db.close();
    expect(verifyDatabase(databasePath(dataDir)).faults, point).toEqual([]);
  }

  const last = await startHost({ dataDir, time: NEXT_DAY });
  await last.as('administrator')('sealing.move', { dayIds: [dayId], place: disk });
  expect([rowCount(last.context.db, 'journal', dayId), filesUnder(join(dataDir, 'sealed'))]).toEqual([0, []]);
  expect(JSON.stringify([...last.context.journal.entries(dayId)]) === entries).toBe(true);
}, 120_000);
