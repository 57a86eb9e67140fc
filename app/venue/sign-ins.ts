import { randomBytes } from 'node:crypto';
import type { Operator } from '../runtime/roles.ts';
import type { Operators } from '../store/operators.ts';

/** Who is signed in. Held in memory, so stopping the console signs everyone out. */
export class Sessions {
  readonly #operators: Operators;
  readonly #usernames = new Map<string, string>();

  constructor(operators: Operators) {
    this.#operators = operators;
  }

  open(username: string): string {
    const session = randomBytes(32).toString('base64url');
    this.#usernames.set(session, username);
    return session;
  }

  /** Read afresh for every call, so that a role taken away is gone at once. */
  operatorOf(session: string | undefined): Operator | undefined {
    const username = session && this.#usernames.get(session);
    const operator = username ? this.#operators.find(username) : undefined;
    return operator?.enabled ? operator : undefined;
  }

  /** Signs an operator out of every window. */
  closeAll(username: string): void {
    for (const [session, holder] of this.#usernames) if (holder === username) this.#usernames.delete(session);
  }
}
