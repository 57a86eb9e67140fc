import type { Method } from '../../runtime/methods.ts';
import type { FEATURES } from './features.ts';
import type { workspaceMethods } from './workspace-methods.ts';

type Tables = { [Name in keyof typeof FEATURES]: ReturnType<(typeof FEATURES)[Name]>['methods'] } & {
  workspace: ReturnType<typeof workspaceMethods>;
};

/** A feature's name, which is also the topic announced when its data changes. */
export type Topic = keyof Tables;

/** Such as `market.book`. The whole API is derived from the features' own tables, so it cannot drift from them. */
export type MethodName = { [Name in Topic]: `${Name}.${keyof Tables[Name] & string}` }[Topic];

type MethodOf<Name> = Name extends `${infer Table extends Topic}.${infer Key}`
  ? Tables[Table][Key & keyof Tables[Table]]
  : never;

export type InputOf<Name extends MethodName> = MethodOf<Name> extends Method<infer Input> ? Input : never;

export type ResultOf<Name extends MethodName> =
  MethodOf<Name> extends Method<infer _Input, infer Result> ? Awaited<Result> : never;

export interface Call {
  readonly method: string;
  readonly input?: unknown;
  /** From `operators.signIn`. */
  readonly session?: string;
  /** From `workspace.editVersion`. With it, an edit is refused if someone else has since edited the same record. */
  readonly version?: number;
  /** Whether an answer made for another caller since the last announcement of changes will do. */
  readonly mayShare?: boolean;
}

export interface Failure {
  readonly kind: 'refused' | 'signed-out' | 'fault';
  readonly message: string;
}

export type Reply = { readonly result?: unknown; readonly failure?: Failure };
