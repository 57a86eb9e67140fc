import { expect, test } from 'vitest';
import { Calendar } from '../../../app/runtime/calendar/calendar.ts';
import { isDay, yearAfter } from '../../../app/runtime/calendar/days.ts';

const calendar = new Calendar();
const closedIn = (year: number) =>
  calendar
    .closingsIn(year)
    .map(({ day }) => day.slice(5))
    .join(' ');

test.each([
  [1997, '01-01 02-17 03-28 05-26 07-04 09-01 11-27 12-25'],
  [2000, '01-17 02-21 04-21 05-29 07-04 09-04 11-23 12-25'],
  [2001, '01-01 01-15 02-19 04-13 05-28 07-04 09-03 09-11 09-12 09-13 09-14 11-22 12-25'],
  [2004, '01-01 01-19 02-16 04-09 05-31 06-11 07-05 09-06 11-25 12-24'],
  [2007, '01-01 01-02 01-15 02-19 04-06 05-28 07-04 09-03 11-22 12-25'],
  [2012, '01-02 01-16 02-20 04-06 05-28 07-04 09-03 10-29 10-30 11-22 12-25'],
  [2018, '01-01 01-15 02-19 03-30 05-28 07-04 09-03 11-22 12-05 12-25'],
  [2021, '01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24'],
  [2022, '01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26'],
  [2025, '01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25'],
  [2026, '01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25'],
  [2027, '01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24'],
  [2028, '01-17 02-21 04-14 05-29 06-19 07-04 09-04 11-23 12-25'],
])('the closings of %i', (year, days) => {
  expect(closedIn(year)).toBe(days);
});

test.each([
  '1981-04-17',
  '2008-03-21',
  '2011-04-22',
  '2038-04-23',
  '2049-04-16',
  '2076-04-17',
  '2100-03-26',
  '2285-03-20',
])('Good Friday is %s', (day) => expect(calendar.closingOn(day)?.reason).toBe('Good Friday'));

test.each([
  ['Thanksgiving, and a half day that counts', '2026-11-20', '2026-11-30', '2027-02-18'],
  ['a notice on a Saturday', '2026-11-07', '2026-11-13', '2027-02-05'],
  ['a notice on a holiday', '2026-11-26', '2026-12-03', '2027-02-24'],
  ['Columbus Day, when only the banks close', '2026-10-09', '2026-10-16', '2027-01-07'],
  ["New Year's Day on a Saturday", '2021-12-27', '2022-01-03', '2022-03-27'],
  ['a leap day', '2027-12-31', '2028-01-07', '2028-03-30'],
  ['the September 11 attacks', '2001-09-10', '2001-09-21', '2001-12-09'],
])('deadlines across %s', (_, issuedOn, appealBy, reapplyFrom) => {
  expect(calendar.deadlines(issuedOn)).toEqual({ appealBy, reapplyFrom });
});

test('only a real day is a day', () => {
  const others = [
    '2026-02-29',
    '2026-13-01',
    '2026-1-1',
    '20261120',
    '2026-11-20T10:00',
    '1980-12-31',
    '9999-12-31',
    '',
  ];
  expect([...others, '2028-02-29'].filter(isDay)).toEqual(['2028-02-29']);
  expect(yearAfter('2028-02-29')).toBe('2029-02-28');
});
