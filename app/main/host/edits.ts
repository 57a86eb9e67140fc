import type { Changes } from '../../runtime/changes.ts';
import type { Caller } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Call, MethodName } from './api.ts';

/** An action with such a name replaces what a record held. Others add to it, or check its state themselves. */
const REPLACES = /\.(amend|assign|change(?!Passphrase)|configure|edit|save|schedule|set(?!Codes)|update)([A-Z]|$)/;
/** The fields of an input that say which record is meant. */
const NAMING_FIELDS = ['id', 'incident', 'member', 'mpid', 'symbol', 'username', 'venue'];
/** These replace only the fields that they are given, so each field counts as a record. */
const BY_FIELD: ReadonlySet<string> = new Set<MethodName>(['controls.change', 'market.setLimits']);
/** Actions that write what another one edits. One that names no record may have written any of them. */
const ALSO_WRITES: ReadonlyMap<string, MethodName> = new Map<MethodName, MethodName>([
  ['membership.importMembers', 'membership.updateMember'],
  ['operators.answerRoles', 'operators.update'],
  ['operators.requestRoles', 'operators.update'],
]);

interface Edit {
  readonly version: number;
  readonly caller: Caller;
}

/**
 * Keeps one operator's edit from silently replacing another's. Edits are numbered, and a call may say the last number
 * that its screen had seen. Held in memory: a restart signs everyone out, so no form outlives it.
 */
export class Edits {
  readonly #changes: Changes;
  readonly #latest = new Map<string, Edit>();
  readonly #turns = new Map<string, Promise<unknown>>();
  #version = 0;

  constructor(changes: Changes) {
    this.#changes = changes;
  }

  get version(): number {
    return this.#version;
  }

  /** Runs an action. Edits of one kind take turns, so that two made at once cannot both pass the check. */
  guard({ method, version }: Call, input: unknown, caller: Caller, run: () => unknown): unknown {
    const kind = REPLACES.test(method) ? method : ALSO_WRITES.get(method);
    if (!kind) return run();
    const records = recordsOf(kind, Object(input));
    const edit = async (): Promise<unknown> => {
      if (version !== undefined && kind === method) this.#check([kind, ...records], version, caller);
      const result = await run();
      this.#version++;
      for (const record of records) this.#latest.set(record, { version: this.#version, caller });
      this.#changes.announce('workspace');
      return result;
    };
    const done = (this.#turns.get(kind) ?? Promise.resolve()).then(edit);
    this.#turns.set(
      kind,
      done.catch(() => undefined),
    );
    return done;
  }

  #check(records: readonly string[], seen: number, { session }: Caller): void {
    for (const record of records) {
      const latest = this.#latest.get(record);
      if (!latest || latest.version <= seen || latest.caller.session === session) continue;
      throw new Refusal(
        `${latest.caller.operator?.name} changed this while you were editing it, so nothing was saved. ` +
          'Copy what you need, then open the form again to see the change.',
      );
    }
  }
}

function recordsOf(kind: string, input: Readonly<Record<string, unknown>>): string[] {
  const given = Object.keys(input).filter((field) => input[field] !== undefined);
  const names = NAMING_FIELDS.filter((field) => given.includes(field)).map((field) => JSON.stringify(input[field]));
  const record = [kind, ...names].join(' ');
  if (!BY_FIELD.has(kind)) return [record];
  return given.filter((field) => !NAMING_FIELDS.includes(field)).map((field) => `${record} ${field}`);
}
