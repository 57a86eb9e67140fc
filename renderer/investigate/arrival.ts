import { useEffect, useEffectEvent } from 'react';
import { useStore } from '../api/store.ts';
import { attach, awaited, cursor, type Destination, destinationOf, go, update } from './cursor.ts';
import type { OpenInvestigation } from './open.ts';

/** Gives the cursor to the investigation on show, and puts it where a link or a bookmark wants it, or else at the investigation's start. */
export function useArrival(open: OpenInvestigation): void {
  const { id } = open;
  const pending = useStore(awaited);
  const wanted = pending?.id === id ? pending : undefined;

  const arrive = useEffectEvent(async (destination: Destination | undefined): Promise<void> => {
    if (!destination && cursor.get().moment) return;
    const to = destination ?? startOf(open);
    update({ member: to.member, tab: 'why' });
    await go(to);
    if (awaited.get() === destination) awaited.set(undefined);
  });

  useEffect(() => {
    attach(id);
    void arrive(wanted);
  }, [id, wanted]);
}

/** The last trade shows more than the end does, where the close has emptied the book. */
function startOf({ start, summary: { steps, trades, symbols } }: OpenInvestigation): Destination {
  if (start) return destinationOf(start);
  const target =
    trades > 0
      ? ({ kind: 'trade', from: steps + 1, direction: 'back' } as const)
      : ({ kind: 'seq', seq: steps } as const);
  return { target, symbol: symbols[0] };
}
