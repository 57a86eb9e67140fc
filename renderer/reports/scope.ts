import type { ResultOf } from '../../app/main/host/api.ts';
import { type Filter, VENUES } from '../../app/replay/filter/vocabulary.ts';
import { useQuery } from '../api/use-query.ts';
import type { Choice } from '../kit/fields.tsx';
import { navigate, type RouteParams, useRoute } from '../kit/route.ts';

export type OpenedFiles = ResultOf<'reports.openedFiles'>[number];

/** What a report is drawn from, and what it covers. */
export interface Scope {
  /** The id of opened files. Without it, the source is the journal. */
  readonly source?: string;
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

/** The sets of files that are open in Investigate. */
export function useOpenedSets(): readonly OpenedFiles[] {
  return useQuery('reports.openedFiles', undefined, { topics: ['investigation'] }).data ?? [];
}

export function sourceChoices(opened: readonly OpenedFiles[]): Choice<string>[] {
  return [['', 'Journal'], ...opened.map(({ id, title }): Choice<string> => [id, title])];
}

interface Moment {
  readonly session: number;
  readonly seq: number;
  readonly order: string;
  readonly symbol: string;
}

/** Opens a moment of the journal, or of the opened files, in time travel. */
export function travelTo({ session, seq, order, symbol }: Moment, source: string | undefined): void {
  navigate('investigate', { ...(source === undefined ? { day: session } : { source }), seq, order, symbol });
}
