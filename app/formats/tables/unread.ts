import { keyOf } from '../cells/cell.ts';
import { quoted } from '../input/file.ts';
import type { Table } from './table.ts';

/** The kinds of column that change what a row of market data means, by the names that they go under. */
const MEANINGS = {
  suffix: /suffix|sfx|^(share)?class$|^series$/,
  venue: /^(ex|mic|source|market|participant(id)?|mmid)$|exch|venue|publisher|marketcent/,
  condition: /(?<!se)cond|^mode$|firm$|^status$/,
  correction: /corr|cancel|cxl|bust|broken/,
  time: /time|stamp|^ts|date|^(t|epoch.*|seconds|when|asof|clock)$/,
  symbol: /^sym|ticker|instrument|security/,
};

export type Meaning = keyof typeof MEANINGS;

/** Refuses a table that has a column of one of these kinds which its reader does not read. */
export function refuseUnread({ file, header = [], columns, start }: Table, meanings: readonly Meaning[]): void {
  const read = new Set(columns.values());
  for (const [at, name] of header.entries()) {
    const meaning = read.has(at) ? undefined : meanings.find((each) => MEANINGS[each].test(keyOf(name)));
    if (!meaning) continue;
    const cause = `the column ${quoted(name)} seems to give a ${meaning}, which would change what its rows mean`;
    throw file.refusal(start, `${cause}, and it is not read. Give it a name that the manual lists, or remove it.`);
  }
}
