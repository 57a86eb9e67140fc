import type { ReactNode } from 'react';
import type { Explanation } from '../../app/features/investigation/explain/vocabulary.ts';
import { type Query, useQuery } from '../api/use-query.ts';
import { EmptyState } from '../kit/notice.tsx';
import { ask, goExplain, useCursor } from './cursor.ts';
import { Why } from './why.tsx';

/** The explanation of whatever is being asked about. */
export function useExplanation(): Query<Explanation> {
  const { id, asked = { seq: 0 }, member, moment, isPlaying } = useCursor();
  return useQuery(
    'investigation.why',
    { id, ...asked, member, symbol: moment?.symbol },
    { topics: [], keepPrevious: true, enabled: !isPlaying },
  );
}

export function ReplayWhy(): ReactNode {
  const { isPlaying, asked } = useCursor();
  const query = useExplanation();
  if (isPlaying)
    return <EmptyState title="Playing">Pause, or choose a trade, to see why it went as it did.</EmptyState>;
  return (
    <Why query={query} onAsk={(seq, order) => (seq === asked?.seq ? ask(seq, order) : goExplain({ seq, order }))} />
  );
}
