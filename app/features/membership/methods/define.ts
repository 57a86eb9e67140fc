import type { z } from 'zod';
import type { FileHandle } from '../../../runtime/files.ts';
import { action, type Method, query } from '../../../runtime/methods.ts';
import type { Role } from '../../../runtime/roles.ts';
import type { WithFiles } from '../documents/filing.ts';
import type { Letter } from '../notices/letters.ts';
import type { View } from '../records/store.ts';
import type { MembershipService, Operation, Propose } from '../service/service.ts';

type Uploading = z.ZodType<{ readonly files: readonly FileHandle[] }>;

/** The input once its files are in the database. */
type Uploaded<Schema extends Uploading> =
  z.output<Schema> extends infer Input ? (Input extends unknown ? Omit<Input, 'files'> & WithFiles : never) : never;

/** Makes the API's methods out of the rule's functions. */
export class MethodFactory {
  readonly #service: MembershipService;

  constructor(service: MembershipService) {
    this.#service = service;
  }

  reading<Schema extends z.ZodType, Result>(
    schema: Schema,
    read: (view: View, input: z.output<Schema>) => Result,
  ): Method<z.input<Schema>, Result> {
    return query(schema, (input) => read(this.#service.view(), input));
  }

  operation<Schema extends z.ZodType, Result>(
    roles: readonly Role[],
    schema: Schema,
    operation: Operation<z.output<Schema>, Result>,
  ): Method<z.input<Schema>, Result> {
    return action(roles, schema, (input, caller) => this.#service.perform(caller, operation, input));
  }

  operationWithFiles<Schema extends Uploading, Result>(
    roles: readonly Role[],
    schema: Schema,
    operation: Operation<Uploaded<Schema>, Result>,
  ): Method<z.input<Schema>, Result> {
    return action(roles, schema, (input, caller) =>
      this.#uploading<Schema, Result>(input, (uploaded) => this.#service.perform(caller, operation, uploaded)),
    );
  }

  /** An operation that issues a written notice. */
  decision<Schema extends z.ZodType>(
    roles: readonly Role[],
    schema: Schema,
    propose: Propose<z.output<Schema>>,
  ): Method<z.input<Schema>, number> {
    return action(roles, schema, (input, caller) => this.#service.decide(caller, propose, input));
  }

  letter<Schema extends z.ZodType, Result>(
    roles: readonly Role[],
    schema: Schema,
    letter: Letter<z.output<Schema>, Result>,
  ): Method<z.input<Schema>, Result> {
    return action(roles, schema, (input, caller) => this.#service.write(caller, letter, input));
  }

  decisionWithFiles<Schema extends Uploading>(
    roles: readonly Role[],
    schema: Schema,
    propose: Propose<Uploaded<Schema>>,
  ): Method<z.input<Schema>, number> {
    return action(roles, schema, (input, caller) =>
      this.#uploading<Schema, number>(input, (uploaded) => this.#service.decide(caller, propose, uploaded)),
    );
  }

  #uploading<Schema extends Uploading, Result>(
    input: z.output<Schema>,
    work: (uploaded: Uploaded<Schema>) => Promise<Result>,
  ): Promise<Result> {
    return this.#service.withFiles(input.files, (stored) => work({ ...input, ...stored } as Uploaded<Schema>));
  }
}
