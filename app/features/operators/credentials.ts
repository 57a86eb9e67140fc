import { z } from 'zod';
import type { Db } from '../../store/database.ts';
import { Setting } from '../../store/settings.ts';

const credentialsSchema = z.object({
  /** Someone else chose the passphrase. */
  mustChange: z.boolean(),
  /** `lastStep` is the time step of the last code that was taken, so that none works twice. */
  codes: z.object({ secret: z.string(), lastStep: z.int() }).nullable(),
});

export type Credentials = z.infer<typeof credentialsSchema>;

function settingOf(db: Db, username: string): Setting<Credentials> {
  return new Setting(db, `credentials:${username}`, credentialsSchema, { mustChange: false, codes: null });
}

/** What a sign-in checks besides the passphrase. */
export function credentialsOf(db: Db, username: string): Credentials {
  return settingOf(db, username).get();
}

export function changeCredentials(db: Db, username: string, change: Partial<Credentials>): void {
  settingOf(db, username).set({ ...credentialsOf(db, username), ...change });
}
