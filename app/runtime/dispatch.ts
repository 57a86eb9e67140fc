import type { z } from 'zod';
import type { Method } from './methods.ts';
import { Refusal } from './refusal.ts';
import { holdsAny, type Operator, ROLE_NAMES } from './roles.ts';

export class SignedOut extends Refusal {
  constructor() {
    super('Sign in to go on.');
  }
}

/** The one gate between a shell and a method: checks the caller's role, then the input. */
export function dispatch(method: Method<unknown>, input: unknown, caller: Operator | undefined): unknown {
  const { access } = method;
  if (access !== 'anyone') {
    if (!caller) throw new SignedOut();
    if (access !== 'signed-in' && !holdsAny(caller, access)) {
      const roles = new Intl.ListFormat('en', { type: 'disjunction' }).format(access.map((role) => ROLE_NAMES[role]));
      throw new Refusal(`This needs the ${roles} role, which ${caller.name} does not have.`);
    }
  }
  const parsed = method.input.safeParse(input);
  if (!parsed.success) throw new Refusal(parsed.error.issues.slice(0, 3).map(describeIssue).join(' '));
  return method.run(parsed.data, caller);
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
