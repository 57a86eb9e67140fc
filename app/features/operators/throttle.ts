import { Refusal } from '../../runtime/refusal.ts';
import type { Db } from '../../store/database.ts';

const FREE_ATTEMPTS = 5;
const FIRST_WAIT_MS = 30_000;
const LONGEST_WAIT_MS = 900_000;
const FORGOTTEN_AFTER_MS = 86_400_000;

/**
 * Counts an attempt as failed before the passphrase is checked, so that attempts made at once gain nothing.
 * Unknown names are throttled alike, so the answer does not tell which exist.
 */
export function countAttempt(db: Db, username: string, nowMs: number): void {
  db.prepare('DELETE FROM sign_in_failures WHERE last_ms < ?').run(nowMs - FORGOTTEN_AFTER_MS);
  const { failures = 0, lastMs = 0 } =
    db
      .prepare<[string], { failures: number; lastMs: number }>(
        'SELECT failures, last_ms AS lastMs FROM sign_in_failures WHERE username = ?',
      )
      .get(username) ?? {};
  const waitMs = lastMs + Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** (failures - FREE_ATTEMPTS)) - nowMs;
  if (failures >= FREE_ATTEMPTS && waitMs > 0) {
    throw new Refusal(`Too many wrong passphrases. Try again in ${Math.ceil(waitMs / 1000)} seconds.`);
  }
  db.prepare('INSERT OR REPLACE INTO sign_in_failures VALUES (?, ?, ?)').run(username, failures + 1, nowMs);
}

export function forgetAttempts(db: Db, username: string): void {
  db.prepare('DELETE FROM sign_in_failures WHERE username = ?').run(username);
}
