import type { ColDef, ICellRendererParams } from 'ag-grid-community';
import type { ReactNode } from 'react';
import type { SymbolRow } from '../../app/features/market/board.ts';
import type { QuoteView } from '../../engine/views.ts';
import { createStore, useStore } from '../api/store.ts';
import { NONE } from '../kit/format.ts';

/** Ages are told by the host's clock, which this machine's may not match. */
let hostAheadMs = 0;
const second = createStore(0);
setInterval(() => second.set(second.get() + 1), 1_000);

export function setHostTime(nowMs: number): void {
  hostAheadMs = nowMs - Date.now();
}

export function isLockedOrCrossed({ bid, ask }: QuoteView): boolean {
  return bid !== null && ask !== null && bid >= ask;
}

function flagOf(row: SymbolRow): string | undefined {
  if (row.stale) return 'Stale';
  if (!isLockedOrCrossed(row)) return undefined;
  return row.bid === row.ask ? 'Locked' : 'Crossed';
}

function ageText(quotedMs: number | null): string {
  if (quotedMs === null) return NONE;
  const seconds = Math.max(0, Math.floor((Date.now() + hostAheadMs - quotedMs) / 1_000));
  if (seconds < 100) return `${seconds}s`;
  return seconds < 6_000 ? `${Math.floor(seconds / 60)}m` : `${Math.floor(seconds / 3_600)}h`;
}

function QuoteState({ data }: ICellRendererParams<SymbolRow>): ReactNode {
  useStore(second);
  if (!data) return null;
  const flag = flagOf(data);
  return (
    <>
      {flag && <strong className="quote-flag">{flag} </strong>}
      {ageText(data.quotedMs)}
    </>
  );
}

/** Sorting it brings the flagged symbols, and then the oldest quotes, to the top. */
export const QUOTE_AGE: ColDef<SymbolRow> = {
  colId: 'age',
  headerName: 'Age',
  headerTooltip: 'Time since the last away quote. A stale quote, and a locked or crossed NBBO, are flagged.',
  type: 'rightAligned',
  initialWidth: 72,
  valueGetter: ({ data }) => data && `${flagOf(data) ?? '_'} ${data.quotedMs ?? 0}`,
  cellRenderer: QuoteState,
};
