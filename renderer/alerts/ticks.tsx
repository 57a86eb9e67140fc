import type { ColDef } from 'ag-grid-community';
import { createContext, type ReactNode, use, useState } from 'react';
import type { AlertRow } from '../../app/features/surveillance/alerts.ts';
import { MOST_AT_ONCE } from '../../app/features/surveillance/vocabulary.ts';
import { Button } from '../kit/button.tsx';
import { formatCount } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';
import { AddNote, Assign, WithReason } from './actions.tsx';

/** The alerts that are ticked for one action. */
export interface Ticks {
  readonly ids: readonly number[];
  readonly set: (ids: readonly number[]) => void;
  readonly toggle: (id: number) => void;
}

export const TicksContext = createContext<Ticks | undefined>(undefined);

/** Ticks last only as long as the list's question, so that no action reaches an alert that a filter hides. */
export function useTicks(question: string): Ticks {
  const [ticked, setTicked] = useState<{ question: string; ids: readonly number[] }>({ question, ids: [] });
  if (ticked.question !== question) setTicked({ question, ids: [] });
  const { ids } = ticked;
  const set = (next: readonly number[]): void => setTicked({ question, ids: next });
  return { ids, set, toggle: (id) => set(ids.includes(id) ? ids.filter((each) => each !== id) : [...ids, id]) };
}

export const TICK_COLUMN: ColDef<AlertRow> = {
  colId: 'tick',
  headerName: 'Tick',
  width: 44,
  resizable: false,
  lockPosition: 'left',
  cellRenderer: TickCell,
};

function TickCell({ data }: { readonly data?: AlertRow }): ReactNode {
  const ticks = use(TicksContext);
  if (!data || !ticks) return null;
  return (
    <input
      type="checkbox"
      tabIndex={-1}
      aria-label={`Tick alert ${data.id}`}
      checked={ticks.ids.includes(data.id)}
      // The focus stays with the grid, where Space ticks a row.
      onMouseDown={(event) => event.preventDefault()}
      onChange={() => ticks.toggle(data.id)}
    />
  );
}

interface BulkActionsProps {
  readonly ticks: Ticks;
  readonly isDismissed: boolean;
  readonly fetchPage: (offset: number, limit: number) => Promise<readonly AlertRow[]>;
}

export function BulkActions({ ticks: { ids, set }, isDismissed, fetchPage }: BulkActionsProps): ReactNode {
  async function tickAll(): Promise<void> {
    const rows = await fetchPage(0, MOST_AT_ONCE + 1);
    set(rows.slice(0, MOST_AT_ONCE).map(({ id }) => id));
    if (rows.length > MOST_AT_ONCE) toast(`The first ${MOST_AT_ONCE} are ticked, which is the most for one action.`);
  }
  if (ids.length === 0) return <Button onPress={tickAll}>Tick all</Button>;
  const chosen = { ids, onDone: () => set([]) };
  return (
    <fieldset className="row bulk-actions" aria-label="Ticked alerts">
      <span role="status">{formatCount(ids.length)} ticked</span>
      {!isDismissed && <Assign {...chosen} />}
      <WithReason {...chosen} step={isDismissed ? 'reopen' : 'dismiss'} />
      <AddNote {...chosen} />
      <Button onPress={chosen.onDone}>Clear</Button>
    </fieldset>
  );
}
