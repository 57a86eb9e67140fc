import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/use-query.ts';
import { Why } from './why.tsx';

export interface LiveWhyProps {
  readonly dayId: number;
  readonly seq: number;
  readonly order?: string;
}

/** The Why panel for a command of the journal, with no replay to open first. */
export function LiveWhy(props: LiveWhyProps): ReactNode {
  return <Inquiry key={JSON.stringify(props)} {...props} />;
}

function Inquiry({ dayId, ...first }: LiveWhyProps): ReactNode {
  const [asked, setAsked] = useState(first);
  const query = useQuery('investigation.liveWhy', { dayId, ...asked }, { topics: [], keepPrevious: true });
  return <Why query={query} onAsk={(seq, order) => setAsked({ seq, order })} />;
}
