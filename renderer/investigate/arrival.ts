import { useEffect, useEffectEvent } from 'react';
import { useStore } from '../api/store.ts';
import { attach, awaited, cursor, type Destination, destinationOf, go, refresh, update } from './cursor.ts';
import type { OpenInvestigation } from './open.ts';

/**
 * Gives the cursor to the investigation on show. It waits at the beginning while the records are read, and then goes
 * where a link or a bookmark wants it, or to the investigation's start, unless the operator has already moved it.
 */
export function useArrival(open: OpenInvestigation): void {
  const { id, isReading } = open;
  const pending = useStore(awaited);
  const wanted = pending?.id === id && !isReading ? pending : undefined;

  const arrive = useEffectEvent(async (destination: Destination | undefined): Promise<void> => {
    const { moment, wasReading } = cursor.get();
    update({ wasReading: isReading });
    if (isReading) return moment ? undefined : go({ target: { kind: 'seq', seq: 0 }, symbol: open.summary.symbols[0] });
    if (!destination && moment && !(wasReading && moment.seq === 0)) {
      if (wasReading) await refresh();
      return;
    }
    const to = destination ?? startOf(open);
    update({ member: to.member, tab: 'why' });
    await go(to);
    if (awaited.get() === destination) awaited.set(undefined);
  });

  useEffect(() => {
    attach(id);
    void arrive(wanted);
  }, [id, wanted, isReading]);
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
