import { z } from 'zod';
import type { Login, LoginStatus } from '../../../protocol/pitch/recovery.ts';
import { matchesPassphrase } from '../../../runtime/passphrase.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Db } from '../../../store/database.ts';
import { Setting } from '../../../store/settings.ts';
import { ascii } from '../ports/settings.ts';

export const loginNameSchema = z.object({ username: ascii('A username', 4), subId: ascii('A session sub-ID', 4) });

export const newLoginSchema = loginNameSchema.extend({ password: ascii('A password', 10) });

const storedSchema = z.array(loginNameSchema.extend({ passwordHash: z.string() }));

export type LoginName = z.output<typeof loginNameSchema>;

export const nameOf = ({ username, subId }: Login): string => `${username} ${subId}`;

/** Who may use the gap and spin servers. Change them inside a transaction. */
export class FeedLogins {
  readonly #stored: Setting<z.output<typeof storedSchema>>;

  constructor(db: Db) {
    this.#stored = new Setting(db, 'gateways.feed-logins', storedSchema, []);
  }

  list(): LoginName[] {
    return this.#stored.get().map(({ username, subId }) => ({ username, subId }));
  }

  /** A login that exists gets the new password. */
  set(name: LoginName, passwordHash: string): void {
    this.#stored.set([...this.#others(name), { ...name, passwordHash }]);
  }

  remove(name: LoginName): void {
    if (!this.#hashOf(name)) throw new Refusal(`There is no feed login ${nameOf(name)}.`);
    this.#stored.set(this.#others(name));
  }

  async check(login: Login): Promise<Exclude<LoginStatus, 'B'>> {
    const own = this.#hashOf(login);
    // Only someone who knows the username's password learns that the session is wrong.
    const hash = own ?? this.#stored.get().find(({ username }) => username === login.username)?.passwordHash;
    if (!(await matchesPassphrase(login.password ?? '', hash))) return 'N';
    // It may have been changed or removed during the check.
    return own && own === this.#hashOf(login) ? 'A' : 'S';
  }

  #hashOf(login: Login): string | undefined {
    return this.#stored.get().find((each) => nameOf(each) === nameOf(login))?.passwordHash;
  }

  #others(name: LoginName): z.output<typeof storedSchema> {
    return this.#stored.get().filter((each) => nameOf(each) !== nameOf(name));
  }
}
