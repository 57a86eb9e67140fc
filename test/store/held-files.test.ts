import { spawnSync } from 'node:child_process';
import { linkSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputFile } from '../../app/formats/input/file.ts';
import { jobsOf } from '../../app/runtime/jobs/jobs.ts';
import { packagePath } from '../../app/runtime/paths.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';

const OWN = /running console's own files/;
const guard = jobsOf(new URL('../../app/runtime/held-files.ts', import.meta.url).href, 'held-files');

function isLockedToOthers(dataDir: string) {
  const script = "new (require('better-sqlite3'))(process.argv[1], { timeout: 0 }).exec('BEGIN EXCLUSIVE')";
  const { stderr } = spawnSync(process.execPath, ['-e', script, join(dataDir, 'console.lock')], { cwd: packagePath() });
  return String(stderr).includes('SQLITE_BUSY');
}

test("the console's own files are refused by any name, on any thread, and its lock holds", async () => {
  const { context, dataDir, close } = await startHost();
  const elsewhere = scratchFolder();
  for (const name of ['console.lock', 'console.db', 'console.db-wal', 'console.db-shm']) {
    const paths = [join(dataDir, name), join(elsewhere, `hard-${name}.csv`), join(elsewhere, `soft-${name}.csv`)];
    linkSync(paths[0], paths[1]);
    symlinkSync(paths[0], paths[2]);
    for (const path of paths) {
      expect(() => context.files.admit(path)).toThrow(OWN);
      await expect(InputFile.open(path, {})).rejects.toThrow(OWN);
      await expect(guard.run('refuseHeldFile', path)).rejects.toThrow(OWN);
    }
  }
  expect(isLockedToOthers(dataDir)).toBe(true);
  await close();
  expect(isLockedToOthers(dataDir)).toBe(false);
  await InputFile.open(join(dataDir, 'console.db'), {});
});

test('a file that becomes a link to one after it was chosen is refused too', async () => {
  const { context, dataDir, as } = await startHost();
  const path = join(scratchFolder(), 'day.jsonl');
  writeFileSync(path, '');
  const file = context.files.admit(path);
  rmSync(path);
  symlinkSync(join(dataDir, 'console.lock'), path);
  await expect(as('desk')('investigation.openFiles', { files: [file] })).rejects.toThrow(OWN);
  expect(isLockedToOthers(dataDir)).toBe(true);
});
