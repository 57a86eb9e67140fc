import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { warn } from './output.ts';

const DOWNLOAD_MINUTES = 3;
const TRY_AGAIN = 'Add --fetch-electron to try again.';

/** Electron's executable, if it is already on this machine. */
export function installedElectron(folder = electronFolder()): string | undefined {
  if (!folder || !existsSync(join(folder, 'path.txt'))) return undefined;
  const executable = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(executable) ? executable : undefined;
}

/**
 * Downloads the executable, or says why it could not. A failure is noted in `noteFolder`, so that a machine on a closed
 * network does not wait at every start.
 */
export function fetchElectron(noteFolder: string, again: boolean, folder = electronFolder()): string | undefined {
  if (!folder) return 'Electron is not installed. It is an optional dependency.';
  const note = join(noteFolder, 'electron-not-fetched.txt');
  if (!again && existsSync(note)) {
    return `Electron could not be fetched at an earlier start (${readFileSync(note, 'utf8')}). ${TRY_AGAIN}`;
  }
  warn(`Fetching Electron, for up to ${DOWNLOAD_MINUTES} minutes. This happens once; --browser skips it.`);
  const { error, stderr } = spawnSync(process.execPath, [join(folder, 'install.js')], {
    encoding: 'utf8',
    timeout: DOWNLOAD_MINUTES * 60_000,
  });
  const hasTimedOut = (error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT';
  const cause = hasTimedOut ? `it took over ${DOWNLOAD_MINUTES} minutes` : (error?.message ?? causeIn(stderr));
  const isFetched = installedElectron(folder) !== undefined;
  try {
    if (isFetched) rmSync(note, { force: true });
    else {
      mkdirSync(noteFolder, { recursive: true, mode: 0o700 });
      writeFileSync(note, cause);
    }
  } catch {
    // Opening the data folder comes next, and says what is wrong with it.
  }
  return isFetched ? undefined : `Electron could not be fetched (${cause}). ${TRY_AGAIN}`;
}

function causeIn(stderr: string): string {
  return /^\w*Error\b.*/m.exec(stderr)?.[0].slice(0, 300) ?? 'its installer gave no reason';
}

// Only resolved: loading the package would start its download.
function electronFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron'));
  } catch {
    return undefined;
  }
}
