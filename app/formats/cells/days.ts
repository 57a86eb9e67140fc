import type { Day } from '../../runtime/time/instant.ts';
import { BadCell } from './cell.ts';

type DateOrder = 'mdy' | 'dmy';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const NOT_A_DATE = new BadCell('is not a date. Write it like 2026-03-02.');
const AMBIGUOUS = new BadCell(
  'is ambiguous: the day or the month may come first. Write it like 2026-03-02, or use --date-order mdy or dmy.',
);
const MS_PER_DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;

/** Reads one file's dates. 01/02/2026 can be read two ways, and the file's other dates decide. */
export class Days {
  readonly #seen = new Set<DateOrder>();
  readonly #stated: DateOrder | undefined;

  constructor(hint: DateOrder | undefined) {
    this.#stated = hint;
  }

  read(spelling: string): Day | BadCell {
    const text = spelling
      .toLowerCase()
      .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? */, '')
      .replace(/(?<=\d)(st|nd|rd|th)\b( of)?/, '');
    const parts = /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1) ?? text.match(/\d+|[a-z]+/g) ?? [];
    if (parts.length !== 3) return NOT_A_DATE;
    const [a, b, c] = parts as [string, string, string];
    if (/^\d{4}$/.test(a)) return dayOf(a, b, c);
    const monthFirst = dayOf(c, a, b);
    const dayFirst = dayOf(c, b, a);
    if (monthFirst === dayFirst) return dayFirst;
    if (monthFirst instanceof BadCell || dayFirst instanceof BadCell) {
      const order = dayFirst instanceof BadCell ? 'mdy' : 'dmy';
      if (!/[a-z]/.test(text)) this.#seen.add(order);
      return order === 'mdy' ? monthFirst : dayFirst;
    }
    // Nobody writes the month first between points.
    const order = this.#stated ?? (this.#seen.size === 1 ? [...this.#seen][0] : text.includes('.') && 'dmy');
    if (!order) return AMBIGUOUS;
    return order === 'mdy' ? monthFirst : dayFirst;
  }
}

function dayOf(year: string, month: string, day: string): Day | BadCell {
  const monthNumber = Number(month) || (month.length > 2 ? MONTHS.findIndex((name) => name.startsWith(month)) + 1 : 0);
  const fullYear = year.length === 2 ? `${year < '70' ? 20 : 19}${year}` : year;
  const text = `${fullYear}-${String(monthNumber).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDay(text) ? text : NOT_A_DATE;
}

export function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

/** A spreadsheet's count of days as an ISO date and time with no offset, to the millisecond. */
export function spellSerial(serial: number): string {
  return new Date(Math.round((serial - SERIAL_OF_1970) * MS_PER_DAY)).toJSON()?.slice(0, -1) ?? String(serial);
}

/** The day in a name such as `AMZN_2012-06-21_…` or `SPLITS_US_ALL_BBO_Z_20180730`. */
export function dayInName(name: string): Day | undefined {
  const found = name.matchAll(/(?<!\d)((?:19[7-9]|20\d)\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)/g);
  return found.map(([, year, month, day]) => `${year}-${month}-${day}`).find(isDay);
}
