import { describe, expect, test } from 'vitest';
import { BadCell } from '../../app/formats/cells/cell.ts';
import { dayInName } from '../../app/formats/cells/days.ts';
import { Numbers } from '../../app/formats/cells/numbers.ts';
import { Times } from '../../app/formats/cells/times.ts';
import { momentIn } from '../../app/formats/moment.ts';
import { formatTime, parseTime } from '../../app/runtime/time/instant.ts';

const outcome = (value) =>
  value instanceof BadCell ? (/ambiguous/.test(value.cause) ? 'ambiguous' : 'refused') : value;

describe('numbers', () => {
  test.each([
    ['10.025', '10.025'],
    ['$1,234.50', '1234.50'],
    ['1.234,50', '1234.50'],
    ['1\u00a0234,5 $', '1234.5'],
    ["1'234.5", '1234.5'],
    ['0,001', '0.001'],
    ['1,234,567', '1234567'],
    ['10.04 USD', '10.04'],
    ['1.0025E+01', '10.025'],
    ['1e-3', '0.001'],
    ['-$.5', '-0.5'],
    ['(2.50)', '-2.50'],
    ['１０．５', '10.5'],
    [10.025, '10.025'],
    [1e-7, '0.0000001'],
    ['10,025', 'ambiguous'],
    ['1,23,4', 'refused'],
    ['1.2.3', 'refused'],
    ['€10', 'refused'],
    ['about 10', 'refused'],
    ['#N/A', 'refused'],
    ['0x10', 'refused'],
    [Number.POSITIVE_INFINITY, 'refused'],
  ])('%s is %s', (cell, expected) => {
    expect(outcome(new Numbers(undefined).read(cell, false))).toBe(expected);
  });

  test.each([
    ['10,05', '10,025', '10.025'],
    ['10,05', '1.500', '1500'],
    ['10.05', '1,500', '1500'],
    ['10.05', '100.000', '100.000'],
  ])('beside %s, %s is %s', (other, cell, expected) => {
    const numbers = new Numbers(undefined);
    numbers.preview(other);
    expect(numbers.read(cell, false)).toBe(expected);
  });

  test('a count has thousands and no decimals, and a hint settles the rest', () => {
    expect(new Numbers(undefined).read('1,500', true)).toBe('1500');
    expect(outcome(new Numbers(undefined).read('2.000', true))).toBe('ambiguous');
    expect(new Numbers('comma').read('10,025', false)).toBe('10.025');
  });
});

describe('times', () => {
  const read = (cell, times = new Times(undefined)) => {
    const time = times.time(cell, { day: () => '2026-03-20', zone: () => 'eastern' });
    return time instanceof BadCell ? outcome(time) : formatTime(time);
  };

  test.each([
    '2026-03-20T14:31:07.25Z',
    '2026-03-20 20:01:07.250+05:30',
    '2026-03-20T10:31:07,250-0400',
    '2026/03/20 10:31:07.250',
    '3/20/2026 10:31:07.250 AM',
    '20.03.2026 15:31:07.250 GMT+1',
    'Friday, March 20th, 2026 10:31:07.25 EDT',
    '20-Mar-26 14:31:07.250 UTC',
    '20260320-10:31:07.250',
    '20260320T143107.250Z',
    '10:31:07.250',
    '1774017067250',
    '1774017067250000000',
  ])('%s', (cell) => {
    expect(read(cell)).toBe('2026-03-20T10:31:07.250-04:00');
  });

  test('nanoseconds are kept, also within one second', () => {
    const times = new Times(undefined);
    for (const text of ['2026-03-20T10:31:07.000000001-04:00', '2026-03-20T10:31:07.999999999-04:00']) {
      expect(read(text, times)).toBe(text);
    }
    expect(read('2026-03-20T10:31:07.5Z', times)).toBe('2026-03-20T06:31:07.500-04:00');
  });

  test.each(['2026-02-30T10:00:00Z', '2026-03-20T24:00:00Z', '13:00 PM', 'noon', '1969-01-01T00:00:00Z', '10:00 CET'])(
    '%s is refused',
    (cell) => expect(read(cell)).toBe('refused'),
  );

  test("the order of day and month comes from a hint or the file's other dates", () => {
    expect(outcome(new Times(undefined).day('01/02/2026'))).toBe('ambiguous');
    expect(new Times('mdy').day('01/02/2026')).toBe('2026-01-02');
    const times = new Times(undefined);
    expect([times.day('13/02/2026'), times.day('01/02/2026')]).toEqual(['2026-02-13', '2026-02-01']);
    expect(times.day(46101)).toBe('2026-03-20');
  });

  test("a file's name may give its day", () => {
    expect(dayInName('AMZN_2012-06-21_34200000_57600000_message_1.csv')).toBe('2012-06-21');
    expect(dayInName('SPLITS_US_ALL_BBO_Z_20180730.gz')).toBe('2018-07-30');
    expect(dayInName('run_20181340')).toBeUndefined();
  });

  test('a moment is a time of day on the day of the file, or a full time', () => {
    const reference = parseTime('2026-03-20T04:00:00-04:00');
    expect(formatTime(momentIn('10:31', reference))).toBe('2026-03-20T10:31:00.000-04:00');
    expect(formatTime(momentIn('2026-03-21T14:00:00Z', reference))).toBe('2026-03-21T10:00:00.000-04:00');
    expect(formatTime(momentIn('2026-03-21T14:00:00Z', parseTime('1970-01-01T08:00-05:00')))).toBe(
      '1970-01-01T10:00:00.000-05:00',
    );
    expect(() => momentIn('soon', reference)).toThrow('is not a time');
  });
});
