import { hashPassphrase, matchesPassphrase } from '../../runtime/passphrase.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Operator } from '../../runtime/roles.ts';
import { millisOf } from '../../runtime/time/instant.ts';
import type { HostContext } from '../../venue/feature.ts';
import { countAttempt, forgetAttempts } from './throttle.ts';

/** Changes to operators' accounts, each recorded in the audit trail. */
export class Accounts {
  readonly #context: HostContext;

  constructor(context: HostContext) {
    this.#context = context;
  }

  add(operator: Omit<Operator, 'enabled'>, passphraseHash: string, actor: string): void {
    const { username, name, roles } = operator;
    if (this.#context.operators.find(username)) throw new Refusal(`There is already an operator "${username}".`);
    this.#context.operators.add(operator, passphraseHash);
    this.record(actor, 'added', username, { name, roles });
  }

  update(operator: Operator, actor: string): void {
    const { operators } = this.#context;
    const { username, ...now } = operator;
    const { username: _, ...before } = this.#existing(username);
    operators.update(operator);
    if (!operators.list().some(({ enabled, roles }) => enabled && roles.includes('administrator'))) {
      throw new Refusal('That would leave no administrator. Make another operator one first.');
    }
    this.record(actor, 'changed', username, { before, now });
  }

  /** Also lifts the throttle and signs the operator out. */
  async setPassphrase(username: string, passphrase: string, actor: string): Promise<void> {
    const { venue, db, operators, sessions } = this.#context;
    const hash = await hashPassphrase(passphrase);
    await venue.transact(() => {
      operators.setPassphraseHash(this.#existing(username).username, hash);
      forgetAttempts(db, username);
      this.record(actor, 'passphrase-set', username);
    });
    sessions.closeAll(username);
  }

  async checkPassphrase(username: string, passphrase: string): Promise<void> {
    const { venue, db, clock, operators } = this.#context;
    await venue.transact(() => countAttempt(db, username, millisOf(clock())));
    const matches = await matchesPassphrase(passphrase, operators.passphraseHashOf(username));
    const operator = operators.find(username);
    if (matches && operator?.enabled) return venue.transact(() => forgetAttempts(db, username));
    // An unknown name is left out of the trail: it may be a passphrase typed in the wrong box.
    if (operator) await venue.transact(() => this.record('system', 'sign-in-refused', username));
    throw new Refusal(
      matches ? 'This account is disabled. Ask an administrator.' : 'The username or the passphrase is wrong.',
    );
  }

  async openSession(username: string): Promise<string> {
    await this.#context.venue.transact(() => this.record(username, 'signed-in', username));
    return this.#context.sessions.open(username);
  }

  record(actor: string, what: string, username: string, detail?: Record<string, unknown>): void {
    this.#context.audit.record({ actor, action: `operator.${what}`, subject: `operator:${username}`, detail });
  }

  #existing(username: string): Operator {
    const operator = this.#context.operators.find(username);
    if (!operator) throw new Refusal(`There is no operator "${username}".`);
    return operator;
  }
}
