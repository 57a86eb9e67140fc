import type { z } from 'zod';
import type { Hold, Operator, Role } from './roles.ts';

/** Who may call a method: anyone at all, any operator who is signed in, or the holders of certain roles. */
export type Access = 'anyone' | 'signed-in' | readonly Role[];

/** Who makes a call, and from where. */
export interface Caller {
  readonly operator?: Operator;
  readonly session?: string;
  readonly hold?: Hold;
  /** The network address of someone who came through `serve`. Someone at the host has none. */
  readonly address?: string;
}

/** One call of the API. Input and result travel as JSON, so neither holds a `bigint`, a `Map` or bytes. */
export interface Method<Input = never, Result = unknown> {
  readonly access: Access;
  readonly input: z.ZodType<unknown, Input>;
  /** Whether a call makes the feature's queries ask again. */
  readonly changes: boolean;
  /** The holds under which it still answers. */
  readonly despite?: readonly Hold[];
  run(input: unknown, operator: Operator | undefined, caller: Caller): Result | Promise<Result>;
}

type Run<Schema extends z.ZodType, Result, Who> = (
  input: z.output<Schema>,
  operator: Who,
  caller: Caller,
) => Result | Promise<Result>;

/** A method that only reads, open to every operator who is signed in. */
export function query<Schema extends z.ZodType, Result>(
  input: Schema,
  run: Run<Schema, Result, Operator>,
): Method<z.input<Schema>, Result> {
  return define('signed-in', false, input, run);
}

/** A method that changes something. */
export function action<Schema extends z.ZodType, Result>(
  access: Exclude<Access, 'anyone'>,
  input: Schema,
  run: Run<Schema, Result, Operator>,
): Method<z.input<Schema>, Result> {
  return define(access, true, input, run);
}

/** A method for before sign-in. */
export function unguarded<Schema extends z.ZodType, Result>(
  input: Schema,
  run: Run<Schema, Result, Operator | undefined>,
): Method<z.input<Schema>, Result> {
  return define('anyone', false, input, run);
}

/** Lets a method answer a sign-in that is held. */
export function despite<Input, Result>(holds: readonly Hold[], method: Method<Input, Result>): Method<Input, Result> {
  return { ...method, despite: holds };
}

// The dispatcher checks the input and the caller before it calls `run`, which is what makes this cast true.
function define<Input, Result>(
  access: Access,
  changes: boolean,
  input: z.ZodType,
  run: unknown,
): Method<Input, Result> {
  return { access, changes, input, run } as Method<Input, Result>;
}

export type Methods = Readonly<Record<string, Method<unknown>>>;
