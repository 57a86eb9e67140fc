import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../runtime/paths.ts';
import { Refusal } from '../runtime/refusal.ts';
import { VERSION } from '../runtime/version.ts';
import type { Db } from './database.ts';

/** Set by the first migration. */
const APPLICATION_ID = 0x52504943;

export interface Migration {
  readonly version: number;
  readonly file: string;
}

export const MIGRATIONS: readonly Migration[] = readdirSync(packagePath('migrations'))
  .filter((file) => file.endsWith('.sql'))
  .sort()
  .map((file) => ({ version: Number.parseInt(file, 10), file }));

export const FORMAT_VERSION: number = Math.max(...MIGRATIONS.map(({ version }) => version));

export function formatVersionOf(db: Db): number {
  return db.pragma('user_version', { simple: true }) as number;
}

/** Refuses a database from a newer version or from another program. */
export function assertReadable(db: Db): void {
  const version = formatVersionOf(db);
  if (version > FORMAT_VERSION) {
    throw new Refusal(
      `${db.name} was written by a newer RPI Console (format ${version}). Version ${VERSION} reads formats up to ` +
        `${FORMAT_VERSION}, and has left it as it is. Upgrade to open it.`,
    );
  }
  const isBlank = db.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  if (!isBlank && db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new Refusal(`${db.name} is another program's database. It has been left as it is.`);
  }
}

/**
 * Each migration commits together with its number, so an interrupted upgrade resumes where it stopped. `around` runs in
 * that transaction, and is given the function that applies the migration.
 */
export function migrate(db: Db, upTo: number = FORMAT_VERSION, around = (apply: () => void): void => apply()): void {
  const current = formatVersionOf(db);
  for (const { version, file } of MIGRATIONS) {
    if (version <= current || version > upTo) continue;
    db.transaction(around)(() => {
      db.exec(readFileSync(packagePath('migrations', file), 'utf8'));
      db.pragma(`user_version = ${version}`);
    });
  }
}
