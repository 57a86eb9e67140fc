import { useEffect, useState } from 'react';
import type { InputOf, MethodName, ResultOf, Topic } from '../../app/main/host/api.ts';
import { call, follow, messageOf, SignInNeeded } from './client.ts';

export interface QueryOptions {
  /** The topics whose changes make it ask again. By default, the method's own feature. */
  readonly topics?: readonly Topic[];
  readonly enabled?: boolean;
  /** Shows the old input's result until the new one arrives, where a blank would flicker. */
  readonly keepPrevious?: boolean;
  /** The least time between two askings, for an answer that is costly and changes all the time. */
  readonly restMs?: number;
}

export interface Query<Result> {
  readonly data: Result | undefined;
  readonly error: string | undefined;
  readonly isLoading: boolean;
}

/** Runs `refresh` now and after each change, never twice at once: a slow screen asks less often, and never lags. */
export function keepFresh(topics: readonly Topic[], refresh: () => Promise<void>, restMs = 0): () => void {
  let isRunning = false;
  let isStale = false;
  const run = async (): Promise<void> => {
    isStale = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isStale) {
        isStale = false;
        await refresh();
        if (restMs > 0) await new Promise((resolve) => setTimeout(resolve, restMs));
      }
    } finally {
      isRunning = false;
    }
  };
  const unfollow = follow(topics, run);
  void run();
  return () => {
    isStale = false;
    unfollow();
  };
}

/** A method's result, kept current. */
export function useQuery<Name extends MethodName>(
  method: Name,
  input?: InputOf<Name>,
  { topics, enabled = true, keepPrevious = false, restMs }: QueryOptions = {},
): Query<ResultOf<Name>> {
  // As text, so that an equal input made anew by each render is the same question.
  const question = JSON.stringify([method, topics ?? method.split('.', 1), { input }]);
  const [answer, setAnswer] = useState<{ question: string; data?: ResultOf<Name>; error?: string }>();

  useEffect(() => {
    if (!enabled) return undefined;
    const [name, followed, { input: asked }]: [Name, Topic[], { input: InputOf<Name> }] = JSON.parse(question);
    let isWanted = true;
    const stop = keepFresh(
      followed,
      async () => {
        try {
          const data = await call(name, asked);
          if (isWanted) setAnswer({ question, data });
        } catch (error) {
          // A lock keeps the last answer, since an open form may stand on it.
          if (isWanted && !(error instanceof SignInNeeded)) setAnswer({ question, error: messageOf(error) });
        }
      },
      restMs,
    );
    return () => {
      isWanted = false;
      stop();
    };
  }, [question, enabled, restMs]);

  const isCurrent = answer?.question === question;
  const shown = enabled && (isCurrent || keepPrevious) ? answer : undefined;
  return { data: shown?.data, error: shown?.error, isLoading: enabled && !isCurrent };
}
