import type { z } from 'zod';
import type { Operator, Role } from './roles.ts';

/** Who may call a method: anyone at all, any operator who is signed in, or the holders of certain roles. */
export type Access = 'anyone' | 'signed-in' | readonly Role[];

/** One call of the API. Input and result travel as JSON, so neither holds a `bigint`, a `Map` or bytes. */
export interface Method<Input = never, Result = unknown> {
  readonly access: Access;
  readonly input: z.ZodType<unknown, Input>;
  /** Whether a call makes the feature's queries ask again. */
  readonly changes: boolean;
  run(input: unknown, caller: Operator | undefined): Result | Promise<Result>;
}

type Run<Schema extends z.ZodType, Result, Caller> = (
  input: z.output<Schema>,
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
