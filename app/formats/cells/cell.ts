/** A value in a CSV file, a sheet or a JSON object. */
export type Cell = string | number | boolean;

/** Why a cell cannot be read, worded to follow its name and value. */
export class BadCell {
  readonly cause: string;

  constructor(cause: string) {
    this.cause = cause;
  }
}

/** A header or a keyword without its dress: `Step-Up ($)`, `step_up` and `stepUp` are all `stepup`. */
export function keyOf(cell: Cell): string {
  return String(cell)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=\S)\s?(\([^()]*\)|\[[^[\]]*\])\s*$/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export { tidy } from '../../protocol/tidy.ts';
