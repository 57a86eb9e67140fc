import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { hashPassphrase } from '../../runtime/passphrase.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Operator } from '../../runtime/roles.ts';
import type { HostContext } from '../../venue/feature.ts';
import { changeCredentials } from './credentials.ts';
import { forgetAttempts } from './throttle.ts';

const jobs = jobsOf<typeof import('./common-passphrases.ts')>(import.meta.url, 'common-passphrases');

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
    const { username: _, ...before } = this.existing(username);
    operators.update(operator);
    if (operators.administrators().length === 0) {
      throw new Refusal('That would leave no administrator. Make another operator one first.');
    }
    this.record(actor, 'changed', username, { before, now });
  }

  /** The hash of a new passphrase that the rules allow. */
  async hash(username: string, passphrase: string, { refusesCommon } = this.#context.sessions.rules): Promise<string> {
    if (refusesCommon && (await jobs.run('isCommon', { passphrase, username }, { lane: 'short' }))) {
      throw new Refusal('That passphrase is among the first that anyone would guess. Try several unrelated words.');
    }
    return hashPassphrase(passphrase);
  }

  /** Also lifts the throttle and signs the operator out. */
  async setPassphrase(username: string, passphrase: string, actor: string, mustChange: boolean): Promise<void> {
    const { venue, db, operators, sessions } = this.#context;
    const hash = await this.hash(username, passphrase);
    await venue.transact(() => {
      operators.setPassphraseHash(this.existing(username).username, hash);
      changeCredentials(db, username, { mustChange });
      forgetAttempts(db, username);
      this.record(actor, 'passphrase-set', username, mustChange ? { mustChange } : undefined);
    });
    sessions.closeAll(username);
  }

  record(actor: string, what: string, username: string, detail?: Record<string, unknown>): void {
    this.#context.audit.record({ actor, action: `operator.${what}`, subject: `operator:${username}`, detail });
  }

  existing(username: string): Operator {
    const operator = this.#context.operators.find(username);
    if (!operator) throw new Refusal(`There is no operator "${username}".`);
    return operator;
  }
}
