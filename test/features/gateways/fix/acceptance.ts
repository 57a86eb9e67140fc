// npm run -s test:fix -- FOLDER
// Plays every QuickFIX .def file in FOLDER, in real time. Each has a port of its own, so their waits overlap.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openEchoVenue } from './echo-venue.ts';

const AT_ONCE = 16;

const given = process.argv[2];
const folder = resolve(process.env.INIT_CWD ?? '.', given ?? '');
const isFolder = given !== undefined && statSync(folder, { throwIfNoEntry: false })?.isDirectory();
const names = isFolder
  ? readdirSync(folder)
      .filter((name) => name.endsWith('.def'))
      .sort()
  : [];
if (names.length === 0) {
  console.error(`${given ? `There are no .def files in ${folder}. ` : ''}Usage: npm run -s test:fix -- FOLDER`);
  process.exit(2);
}

const venue = openEchoVenue();
const waiting = names.values();
let failed = 0;
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    for (const name of waiting) {
      const fault = await venue.play(readFileSync(join(folder, name), 'latin1'));
      if (fault) failed++;
      console.log(fault ? `FAIL ${name}, ${fault}` : `ok   ${name}`);
    }
  }),
);
await venue.close();
console.log(`${names.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
