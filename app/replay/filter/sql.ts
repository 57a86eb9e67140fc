import { storedSpellings } from '../../protocol/symbology.ts';
import type { Filter } from './vocabulary.ts';

type Wanted = string | number | readonly string[] | undefined;

/** A filter as SQL, for tables with the columns `day`, `venue`, `symbol` and `member`. `more` names other columns. */
export function conditions(filter: Filter, more: Readonly<Record<string, Wanted>> = {}): [sql: string, unknown[]] {
  const { from, to, venue, symbol, member } = filter;
  const tests: [sql: string, value: Wanted][] = [
    ['day >= ?', from],
    ['day <= ?', to],
    ...Object.entries({ venue, symbol: symbol && storedSpellings(symbol), member, ...more }).map(
      ([column, value]): [string, Wanted] => [`${column} IN (${[value].flat().map(() => '?')})`, value],
    ),
  ];
  const given = tests.filter(([, value]) => value !== undefined);
  return [['TRUE', ...given.map(([sql]) => sql)].join(' AND '), given.flatMap(([, value]) => value)];
}
