import type { z } from 'zod';
import type { FileHandle } from '../../../runtime/files.ts';
import { action, type Method, query } from '../../../runtime/methods.ts';
import type { Role } from '../../../runtime/roles.ts';
import type { Clerk, Propose, Step } from '../clerk.ts';
import type { WithFiles } from '../documents/filing.ts';
import type { View } from '../office.ts';

type Uploading = z.ZodType<{ readonly files: readonly FileHandle[] }>;

/** The input once its files are in the database. */
type Uploaded<Schema extends Uploading> =
  z.output<Schema> extends infer Input ? (Input extends unknown ? Omit<Input, 'files'> & WithFiles : never) : never;

/** Makes the API's methods out of the rule's functions. */
export class Definer {
  readonly #clerk: Clerk;

  constructor(clerk: Clerk) {
    this.#clerk = clerk;
  }

  reading<Schema extends z.ZodType, Result>(
    schema: Schema,
    read: (view: View, input: z.output<Schema>) => Result,
  ): Method<z.input<Schema>, Result> {
    return query(schema, (input) => read(this.#clerk.view(), input));
  }

  step<Schema extends z.ZodType, Result>(
    roles: readonly Role[],
    schema: Schema,
    step: Step<z.output<Schema>, Result>,
  ): Method<z.input<Schema>, Result> {
    return action(roles, schema, (input, caller) => this.#clerk.perform(caller, step, input));
  }

  stepWithFiles<Schema extends Uploading, Result>(
    roles: readonly Role[],
    schema: Schema,
    step: Step<Uploaded<Schema>, Result>,
  ): Method<z.input<Schema>, Result> {
    return action(roles, schema, (input, caller) =>
      this.#uploading<Schema, Result>(input, (uploaded) => this.#clerk.perform(caller, step, uploaded)),
    );
  }

  /** A step that issues a written notice. */
  decision<Schema extends z.ZodType>(
    roles: readonly Role[],
    schema: Schema,
    propose: Propose<z.output<Schema>>,
  ): Method<z.input<Schema>, number> {
    return action(roles, schema, (input, caller) => this.#clerk.decide(caller, propose, input));
  }

  decisionWithFiles<Schema extends Uploading>(
    roles: readonly Role[],
    schema: Schema,
    propose: Propose<Uploaded<Schema>>,
  ): Method<z.input<Schema>, number> {
    return action(roles, schema, (input, caller) =>
      this.#uploading<Schema, number>(input, (uploaded) => this.#clerk.decide(caller, propose, uploaded)),
    );
  }

  #uploading<Schema extends Uploading, Result>(
    input: z.output<Schema>,
    work: (uploaded: Uploaded<Schema>) => Promise<Result>,
  ): Promise<Result> {
    return this.#clerk.withFiles(input.files, (stored) => work({ ...input, ...stored } as Uploaded<Schema>));
  }
}
