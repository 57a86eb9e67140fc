import { type Filter, VENUES } from '../../app/analysis/reports/terms.ts';
import type { ResultOf } from '../../app/host/api.ts';
import { useQuery } from '../api/use-query.ts';
import { navigate, type RouteParams, useRoute } from '../kit/route.ts';

export type OpenFiles = NonNullable<ResultOf<'investigation.openFiles'>>;

/** What a report is drawn from, and what it covers. Without `opened`, that is the journal. */
export interface Scope {
  readonly opened?: OpenFiles;
  readonly filter: Filter;
}

export interface Place {
  readonly params: RouteParams;
  readonly filter: Filter;
  /** Changes some of the params. A blank one is dropped. */
  readonly change: (params: RouteParams) => void;
}

/** A screen's choices live in its address, so that Back from time travel returns to them. */
export function usePlace(screen: 'reports' | 'alerts'): Place {
  const { params } = useRoute();
  const { from, to, symbol, member } = params;
  return {
    params,
    filter: { from, to, symbol, member, venue: VENUES.find((venue) => venue === params.venue) },
    change: (changed) =>
      navigate(screen, Object.fromEntries(Object.entries({ ...params, ...changed }).filter(([, value]) => value))),
  };
}

/** The files that are open in Investigate: `null` for none, and `undefined` until that is known. */
export function useOpenFiles(): OpenFiles | null | undefined {
  return useQuery('investigation.openFiles').data;
}

interface Moment {
  readonly session: number;
  readonly seq: number;
  readonly order: string;
  readonly symbol: string;
}

/** Opens a moment of the journal, or of the opened files, in time travel. */
export function travelTo({ session, seq, order, symbol }: Moment, opened: OpenFiles | undefined): void {
  const source = opened ? { files: JSON.stringify(opened.files), rulebook: opened.rulebook } : { day: session };
  navigate('investigate', { ...source, seq, order, symbol });
}
