import { randomBytes } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import { hashPassphrase } from '../../runtime/passphrase.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { systemClock } from '../../runtime/time/clock.ts';
import { AuditTrail } from '../../store/audit-trail.ts';
import { openDatabase } from '../../store/database.ts';
import { lockFolder } from '../../store/folder-lock.ts';
import { Operators } from '../../store/operators.ts';
import { Prover } from '../../store/prover.ts';
import { changeCredentials } from './credentials.ts';
import { forgetAttempts } from './throttle.ts';

/** Gives an administrator of a stopped console a temporary passphrase. No port opens and no trading day turns. */
export async function recoverAdministrator(
  dataDir: string,
  wanted: string | undefined,
): Promise<{ username: string; passphrase: string }> {
  const passphrase = randomBytes(10)
    .toString('hex')
    .replace(/.{5}\B/g, '$&-');
  const hash = await hashPassphrase(passphrase);
  const cleanup = new AsyncDisposableStack();
  try {
    cleanup.defer(lockFolder(dataDir));
    const db = cleanup.adopt(openDatabase(dataDir), (opened) => void opened.close());
    const operators = new Operators(db);
    const username = choose(operators, wanted);
    const prover = new Prover(db, systemClock);
    prover.start();
    cleanup.defer(() => prover.stop());
    db.transaction(() => {
      operators.setPassphraseHash(username, hash);
      changeCredentials(db, username, { mustChange: true, codes: null });
      forgetAttempts(db, username);
      new AuditTrail(db, systemClock).record({
        actor: 'system',
        action: 'operator.recovered',
        subject: `operator:${username}`,
        detail: { host: hostname(), account: systemAccount() },
      });
    })();
    return { username, passphrase };
  } finally {
    await cleanup.disposeAsync();
  }
}

function choose(operators: Operators, wanted: string | undefined): string {
  const usernames = operators.administrators().map(({ username }) => username);
  const [first] = usernames;
  if (first === undefined) throw new Refusal('This folder has no administrator yet. Start the console to make one.');
  if (wanted === undefined && usernames.length === 1) return first;
  if (wanted !== undefined && usernames.includes(wanted)) return wanted;
  throw new Refusal(`Name one of the administrators: ${usernames.join(', ')}.`);
}

function systemAccount(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return `uid ${process.getuid?.()}`;
  }
}
