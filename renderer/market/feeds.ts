import { useEffect, useState } from 'react';
import type { LiveBook } from '../../app/features/market/board.ts';
import type { Recent, RecentQuery } from '../../app/features/market/recent.ts';
import { MAX_RECENT } from '../../app/features/market/vocabulary.ts';
import { call, messageOf } from '../api/client.ts';
import { keepFresh } from '../api/use-query.ts';
import { toast } from '../kit/toasts.tsx';

const FIRST_ROWS = 200;
const SETTLE_MS = 1_000;
/** A list that is racing is redrawn less often: nobody can read it, and each new row is costly to draw. */
const MS_PER_NEW_ROW = 15;
const LONGEST_PAUSE_MS = 400;

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Runs `refresh` now and whenever the market changes, until the returned function is called. */
export function followMarket(refresh: (isWanted: () => boolean) => Promise<void>): () => void {
  let isWanted = true;
  const stop = keepFresh(['market'], () =>
    refresh(() => isWanted).catch(async (error) => {
      // Signing out and leaving the demo also fail a call, just before they take the screen away.
      await pause(SETTLE_MS);
      if (isWanted) toast(messageOf(error), 'danger');
    }),
  );
  return () => {
    isWanted = false;
    stop();
  };
}

/** A symbol's book, kept current: `undefined` while it loads, and `null` if the symbol has none today. */
export function useBook(symbol: string | undefined): LiveBook | null | undefined {
  const [answer, setAnswer] = useState<{ symbol: string; book: LiveBook | null }>();
  useEffect(() => {
    if (symbol === undefined) return undefined;
    let known: LiveBook | null | undefined;
    return followMarket(async (isWanted) => {
      const book = await call('market.book', { symbol, seen: known?.cursor });
      if (!isWanted() || book === 'unchanged' || book === known) return;
      known = book;
      setAnswer({ symbol, book });
    });
  }, [symbol]);
  if (symbol === undefined) return null;
  return answer?.symbol === symbol ? answer.book : undefined;
}

export interface RecentRows<Row> {
  /** Newest first; `undefined` while they load. */
  readonly rows: Row[] | undefined;
  /** The day that they belong to. */
  readonly dayId: number | undefined;
  /** Whether the day may have earlier rows than these. */
  readonly isPartial: boolean;
  /** Present while there may be earlier rows that can still be shown. */
  readonly showEarlier: (() => void) | undefined;
}

/** The end of a list that grows all day. Only new rows travel, and old ones drop off. Wrap `ask` in `useCallback`. */
export function useRecent<Row>(ask: (query: RecentQuery) => Promise<Recent<Row>>): RecentRows<Row> {
  const [widened, setWidened] = useState<{ ask: unknown; limit: number }>();
  const [answer, setAnswer] = useState<{ ask: unknown; dayId: number; rows: Row[] }>();
  const limit = widened?.ask === ask ? widened.limit : FIRST_ROWS;

  useEffect(() => {
    let seen: RecentQuery['seen'];
    let rows: Row[] = [];
    return followMarket(async (isWanted) => {
      const { dayId, seq, rows: added, isWhole } = await ask({ limit, seen });
      seen = { dayId, seq };
      if (!isWanted() || (!isWhole && added.length === 0)) return;
      rows = [...added, ...(isWhole ? [] : rows)].slice(0, limit);
      setAnswer({ ask, dayId, rows });
      await pause(Math.min(added.length * MS_PER_NEW_ROW, LONGEST_PAUSE_MS));
    });
  }, [ask, limit]);

  const rows = answer?.ask === ask ? answer.rows : undefined;
  const isPartial = rows?.length === limit;
  const widen = (): void => setWidened({ ask, limit: Math.min(limit * 5, MAX_RECENT) });
  return { rows, dayId: answer?.dayId, isPartial, showEarlier: isPartial && limit < MAX_RECENT ? widen : undefined };
}
