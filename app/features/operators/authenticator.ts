import { matchesPassphrase } from '../../runtime/passphrase.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { millisOf } from '../../runtime/time/instant.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { SignIn } from '../../venue/sign-ins.ts';
import type { Accounts } from './accounts.ts';
import { stepOfCode } from './codes.ts';
import { changeCredentials, credentialsOf } from './credentials.ts';
import { countAttempt, forgetAttempts } from './throttle.ts';

/** Each check costs a commit and a slow hash, and anyone who reaches the sign-in page can ask for one. */
const MOST_CHECKS_AT_ONCE = 32;
const WRONG = 'The username or the passphrase is wrong.';

interface Claim {
  readonly username: string;
  readonly passphrase: string;
  /** Left out where the passphrase is enough, as it is within a sign-in. */
  readonly code?: string;
}

/** Checks who someone is, and opens their sign-in. */
export class Authenticator {
  readonly #context: HostContext;
  readonly #accounts: Accounts;
  #checking = 0;

  constructor(context: HostContext, accounts: Accounts) {
    this.#context = context;
    this.#accounts = accounts;
  }

  async check(claim: Claim, address: string | undefined): Promise<void> {
    if (this.#checking >= MOST_CHECKS_AT_ONCE) throw new Refusal('Too many are signing in at once. Try again.');
    const { venue, db, clock, operators } = this.#context;
    const { username } = claim;
    this.#checking++;
    try {
      await venue.transact(() => countAttempt(db, username, millisOf(clock())));
      const hash = operators.passphraseHashOf(username);
      const matches = await matchesPassphrase(claim.passphrase, hash);
      // The passphrase may have been reset during the check.
      const refusal = await venue.transact(() =>
        this.#judge(claim, matches && hash === operators.passphraseHashOf(username), address),
      );
      if (refusal) throw refusal;
    } finally {
      this.#checking--;
    }
  }

  async signIn(username: string, address: string | undefined): Promise<string> {
    await this.#context.venue.transact(() => this.#accounts.record(username, 'signed-in', username, { address }));
    return this.#context.sessions.open(username, { address, owes: this.owedBy(username) });
  }

  owedBy(username: string): SignIn['owes'] {
    const { db, sessions, mode } = this.#context;
    const { mustChange, codes } = credentialsOf(db, username);
    // The demo's accounts are everyone's, and nobody types their passphrases.
    if (mode === 'demo') return undefined;
    if (mustChange) return 'new-passphrase';
    return sessions.rules.requiresCodes && !codes ? 'new-code' : undefined;
  }

  /** Returns its refusal, since throwing would undo the record of it. */
  #judge({ username, code }: Claim, matches: boolean, address: string | undefined): Refusal | undefined {
    const { db, operators } = this.#context;
    const operator = operators.find(username);
    // An unknown name is left out of the trail: it may be a passphrase typed in the wrong box.
    if (!operator) return new Refusal(WRONG);
    try {
      if (!matches) throw new Refusal(WRONG);
      if (!operator.enabled) throw new Refusal('This account is disabled. Ask an administrator.');
      if (code !== undefined) this.#spendCode(username, code);
      forgetAttempts(db, username);
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#accounts.record('system', 'sign-in-refused', username, { address });
      return error;
    }
  }

  #spendCode(username: string, code: string): void {
    const { db, clock } = this.#context;
    const { codes } = credentialsOf(db, username);
    if (!codes) return;
    if (code === '') throw new Refusal('Give the one-time code from your authenticator too.');
    const lastStep = stepOfCode(codes.secret, code, millisOf(clock()), codes.lastStep);
    changeCredentials(db, username, { codes: { ...codes, lastStep } });
  }
}
