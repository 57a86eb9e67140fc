import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { IN_FOLDER } from '../../store/layout.ts';

/** The folder asked for, or else the one where this system keeps a user's application data. */
export function resolveDataDir(given?: string): string {
  const { RPI_CONSOLE_DATA_DIR, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  const chosen = given || RPI_CONSOLE_DATA_DIR;
  if (chosen) return resolve(chosen);
  // Local and not roaming: a database must not be synchronised while it is open.
  if (process.platform === 'win32') return join(LOCALAPPDATA || homedir(), 'RPI Console', 'data');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'RPI Console', 'data');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'rpi-console');
}

export function demoFolder(dataDir: string): string {
  return join(dataDir, IN_FOLDER.demo);
}

/** Where the desktop keeps what is no record. */
export function windowFolder(dataDir: string, isDemo: boolean): string {
  return join(dataDir, isDemo ? 'demo-window' : 'window');
}
