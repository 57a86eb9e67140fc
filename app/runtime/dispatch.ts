import type { z } from 'zod';
import type { Caller, Method } from './methods.ts';
import { Refusal } from './refusal.ts';
import { type Hold, holdsAny, ROLE_NAMES } from './roles.ts';

const WHAT_TO_DO: Readonly<Record<Hold, string>> = {
  locked: 'This sign-in is locked. Give your passphrase to go on.',
  'new-passphrase': 'Choose a passphrase of your own to go on.',
  'new-code': 'Set up one-time codes to go on.',
};

/** The caller has no sign-in, or one that is held. */
export class SignedOut extends Refusal {
  constructor(hold?: Hold) {
    super(hold ? WHAT_TO_DO[hold] : 'Sign in to go on.');
  }
}

/** The one gate between a shell and a method: checks the caller, then the input, and returns that parsed. */
export function admit(method: Method<unknown>, input: unknown, caller: Caller): unknown {
  checkAccess(method, caller);
  const parsed = method.input.safeParse(input);
  if (!parsed.success) throw new Refusal(parsed.error.issues.slice(0, 3).map(describeIssue).join(' '));
  return parsed.data;
}

export function checkAccess({ access, despite }: Pick<Method, 'access' | 'despite'>, { operator, hold }: Caller): void {
  if (access === 'anyone') return;
  if (!operator) throw new SignedOut();
  if (hold && !despite?.includes(hold)) throw new SignedOut(hold);
  if (access !== 'signed-in' && !holdsAny(operator, access)) {
    const roles = new Intl.ListFormat('en', { type: 'disjunction' }).format(access.map((role) => ROLE_NAMES[role]));
    throw new Refusal(`This needs the ${roles} role, which ${operator.name} does not have.`);
  }
}

/** A schema's own message, written as a sentence, stands alone. zod's stock ones get the field's name. */
function describeIssue({ path, message }: z.core.$ZodIssue): string {
  if (message.endsWith('.')) return message;
  const field = path.findLast((key) => typeof key === 'string')?.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`);
  return field ? `Check "${field}". ${message}.` : `${message}.`;
}

/** Own properties only, so that `constructor` is no method. */
export function lookUp<Value>(table: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}
