import { useEffect, useState } from 'react';
import type { BoardDelta } from '../../app/features/market/board.ts';
import type { Hours } from '../../app/features/market/vocabulary.ts';
import { createStore, type Store } from '../api/store.ts';

const TICK_MS = 1_000;

interface DayClock {
  /** Changes once a second, not with every answer, so that shares of the day are calm enough to read. */
  readonly hours: Store<Hours>;
  readonly onDelta: (delta: BoardDelta) => void;
}

/** The trading day so far, by the host's clock. It runs on while the market is quiet, and stops at the close. */
export function useDayClock(): DayClock {
  const [clock] = useState(createDayClock);
  useEffect(() => {
    const timer = setInterval(clock.tick, TICK_MS);
    return () => clearInterval(timer);
  }, [clock]);
  return clock;
}

function createDayClock(): DayClock & { tick(): void } {
  const hours = createStore<Hours>({ fromMs: 0, toMs: 0 });
  let heard: { hours: Hours; isClosed: boolean; atMs: number } | undefined;

  function tick(): void {
    if (!heard) return;
    const sinceMs = heard.isClosed ? 0 : performance.now() - heard.atMs;
    hours.set({ fromMs: heard.hours.fromMs, toMs: heard.hours.toMs + sinceMs });
  }

  function onDelta(delta: BoardDelta): void {
    const isTurn = delta.hours.fromMs !== heard?.hours.fromMs || delta.isClosed !== heard.isClosed;
    heard = { hours: delta.hours, isClosed: delta.isClosed, atMs: performance.now() };
    if (isTurn) tick();
  }

  return { hours, onDelta, tick };
}
