import type { InputOf, MethodName, Reply, ResultOf, Topic } from '../../app/main/host/api.ts';
import type { Bridge } from '../../app/main/host/bridge.ts';
import { socketBridge } from './socket-bridge.ts';
import { createStore } from './store.ts';

declare global {
  interface Window {
    /** Put there by Electron's preload. */
    readonly desktopBridge?: Bridge;
  }
}

const followers = new Set<{ readonly topics: readonly string[]; readonly listener: () => void }>();

export const bridge: Bridge =
  window.desktopBridge ??
  socketBridge(() => {
    for (const { listener } of followers) listener();
  });

bridge.onChange(announce);

/** Kept for the life of the tab, so that a reload does not sign the operator out. */
export const session = createStore(sessionStorage.getItem('session') ?? undefined);

session.subscribe(() => {
  sessionStorage.setItem('session', session.get() ?? '');
  announce(['system']);
});

/** The last edit, by anyone, that the screen showed when its open form was filled. `edit-version.ts` keeps it. */
export const editVersion = createStore<number | undefined>(undefined);

const unanswered = new Set<Promise<string>>();

/** Resolves once every call made so far has its answer. */
export const answered = (): Promise<unknown> => Promise.allSettled(unanswered);

function announce(changed: readonly string[]): void {
  for (const { topics, listener } of followers) if (topics.some((topic) => changed.includes(topic))) listener();
}

/** Calls `listener` whenever one of the topics changes, until the returned function is called. */
export function follow(topics: readonly Topic[], listener: () => void): () => void {
  const follower = { topics, listener };
  followers.add(follower);
  return () => void followers.delete(follower);
}

/** The sign-in is locked or has ended, so the screens are about to be hidden or removed. */
export class SignInNeeded extends Error {}

/** The result in a reply. A failure is thrown as an error whose message is fit to show. */
export function unwrap<Result>(json: string): Result {
  const { result, failure }: Reply = JSON.parse(json);
  if (failure?.kind === 'signed-out') {
    announce(['system']);
    throw new SignInNeeded(failure.message);
  }
  if (failure) throw new Error(failure.message);
  return result as Result;
}

type Arguments<Name extends MethodName> =
  undefined extends InputOf<Name> ? [input?: InputOf<Name>] : [input: InputOf<Name>];

export async function call<Name extends MethodName>(
  method: Name,
  ...[input]: Arguments<Name>
): Promise<ResultOf<Name>> {
  const reply = bridge.call({ method, input, session: session.get(), version: editVersion.get(), mayShare: true });
  unanswered.add(reply);
  return unwrap(await reply.finally(() => unanswered.delete(reply)));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
