import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Caller } from '../runtime/methods.ts';
import type { Hold, Operator } from '../runtime/roles.ts';
import { Signal } from '../runtime/signal.ts';
import type { Clock } from '../runtime/time/clock.ts';
import { millisOf } from '../runtime/time/instant.ts';
import type { Db } from '../store/database.ts';
import type { Operators } from '../store/operators.ts';
import { Setting } from '../store/settings.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

/** Each rule is off until it is given. */
export const signInRulesSchema = z.object({
  /** 0 never locks. */
  idleMinutes: z.int().min(0).max(1_440).default(0),
  /** 0 never expires. */
  lifetimeHours: z.int().min(0).max(720).default(0),
  changesGivenPassphrase: z.boolean().default(false),
  refusesCommon: z.boolean().default(false),
  requiresCodes: z.boolean().default(false),
  approvesOwnRoles: z.boolean().default(false),
});

export type SignInRules = z.infer<typeof signInRulesSchema>;

export function signInRulesSetting(db: Db): Setting<SignInRules> {
  return new Setting(db, 'sign-in.rules', signInRulesSchema, signInRulesSchema.parse({}));
}

export interface SignIn {
  /** Names it in a list. Unlike the session, it opens nothing. */
  readonly id: number;
  readonly username: string;
  /** None for someone at the host. */
  readonly address: string | undefined;
  readonly openedMs: number;
  activeMs: number;
  isLocked: boolean;
  /** What the operator must set before doing anything else. */
  owes: Exclude<Hold, 'locked'> | undefined;
}

/** Who is signed in. Held in memory, so stopping the console signs everyone out. */
export class Sessions {
  readonly #operators: Operators;
  readonly #clock: Clock;
  readonly #signIns = new Map<string, SignIn>();
  readonly #lapse = new Signal<[signIn: SignIn, how: 'locked' | 'expired']>();
  #lastId = 0;

  /** Time has locked or ended a sign-in. */
  readonly onLapse = this.#lapse.on;
  /** A copy of the setting, which every call needs. */
  rules: SignInRules;

  constructor(db: Db, operators: Operators, clock: Clock) {
    this.#operators = operators;
    this.#clock = clock;
    this.rules = signInRulesSetting(db).get();
  }

  open(username: string, { address, owes }: Partial<Pick<SignIn, 'address' | 'owes'>> = {}): string {
    const session = randomBytes(32).toString('base64url');
    const openedMs = millisOf(this.#clock());
    const id = ++this.#lastId;
    this.#signIns.set(session, { id, username, address, openedMs, activeMs: openedMs, isLocked: false, owes });
    return session;
  }

  /** Applies the rules first, so that a lock or an expiry never waits for a timer. */
  find(session = ''): SignIn | undefined {
    const signIn = this.#signIns.get(session);
    const { idleMinutes, lifetimeHours } = this.rules;
    if (!signIn || idleMinutes + lifetimeHours === 0) return signIn;
    const nowMs = millisOf(this.#clock());
    if (lifetimeHours > 0 && nowMs - signIn.openedMs >= lifetimeHours * HOUR_MS) {
      this.#signIns.delete(session);
      this.#lapse.emit(signIn, 'expired');
      return undefined;
    }
    if (idleMinutes > 0 && !signIn.isLocked && nowMs - signIn.activeMs >= idleMinutes * MINUTE_MS) {
      signIn.isLocked = true;
      this.#lapse.emit(signIn, 'locked');
    }
    return signIn;
  }

  list(): SignIn[] {
    return [...this.#signIns.keys()].flatMap((session) => this.find(session) ?? []);
  }

  /** The account is read afresh for every call, so that a role taken away is gone at once. */
  callerOf(session: string | undefined, address?: string): Caller {
    const signIn = this.find(session);
    const operator = signIn && this.#operators.find(signIn.username);
    if (!signIn || !operator?.enabled) return { address };
    return { operator, session, address, hold: signIn.isLocked ? 'locked' : signIn.owes };
  }

  /** The operator of a sign-in that is in force and not held. */
  operatorOf(session: string | undefined): Operator | undefined {
    const { operator, hold } = this.callerOf(session);
    return hold ? undefined : operator;
  }

  /** Starts the idle time again. Queries do not, since screens make them with nobody there. */
  touch(session: string | undefined): void {
    const signIn = this.find(session);
    if (signIn && !signIn.isLocked) signIn.activeMs = millisOf(this.#clock());
  }

  unlock(signIn: SignIn): void {
    signIn.isLocked = false;
    signIn.activeMs = millisOf(this.#clock());
  }

  close(id: number): void {
    for (const [session, signIn] of this.#signIns) if (signIn.id === id) this.#signIns.delete(session);
  }

  /** Signs an operator out of every window. */
  closeAll(username: string): void {
    for (const [session, signIn] of this.#signIns) if (signIn.username === username) this.#signIns.delete(session);
  }
}
