import type { CellPosition, GridApi } from 'ag-grid-community';
import { type RefObject, useEffect, useEffectEvent } from 'react';

/** A mouse moves the grid's focus as it goes down, and a finger as it lifts. */
const GESTURES = ['keydown', 'pointerdown', 'click'] as const;

/**
 * Tells of the row that a person chooses, within their own key press or click.
 *
 * AG Grid's `cellFocused` cannot serve. It comes from a timer, which on a busy page runs after the next keys, and it
 * also comes when a row leaves and its neighbour inherits the focus. Either way a button would act on the wrong row.
 */
export function useRowChoice<Row>(
  frame: RefObject<HTMLElement | null>,
  grid: RefObject<{ readonly api: GridApi<Row> | undefined } | null>,
  onChoose: (row: Row) => void,
): void {
  const focusedCell = useEffectEvent(() => grid.current?.api?.getFocusedCell());

  const finish = useEffectEvent((event: Event, before: CellPosition | null | undefined) => {
    const key = event instanceof KeyboardEvent ? event.key : undefined;
    const cell = focusedCell();
    // Tab passes through a grid on its way to a button, which must still act on the row that was chosen.
    if (!cell || cell.rowPinned || key === 'Tab') return;
    if (cell === before && !(key === ' ' && isOnCell(event, frame.current))) return;
    const row = grid.current?.api?.getDisplayedRowAtIndex(cell.rowIndex)?.data;
    if (row) onChoose(row);
  });

  // On the window, because a key pressed in one grid may move the focus into another.
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    let before: CellPosition | null | undefined;
    for (const gesture of GESTURES) {
      addEventListener(gesture, () => (before = focusedCell()), { capture: true, signal });
      addEventListener(gesture, (event) => finish(event, before), { signal });
    }
    return () => listening.abort();
  }, []);
}

function isOnCell({ target }: Event, frame: HTMLElement | null): boolean {
  return target instanceof Element && frame?.contains(target.closest('.ag-cell')) === true;
}
