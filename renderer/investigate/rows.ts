import type { RowClassRules } from 'ag-grid-community';

/** What sets a row of the book, the tape or the messages apart. */
export interface Marks {
  /** It concerns the chosen member. */
  readonly isOwn: boolean;
  readonly isBroken?: boolean;
}

export function markRules<Row extends Marks>(): RowClassRules<Row> {
  return { 'own-row': ({ data }) => data?.isOwn === true, 'broken-row': ({ data }) => data?.isBroken === true };
}
