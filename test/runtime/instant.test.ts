import { expect, test } from 'vitest';
import { easternDay, easternTime, formatTime, NANOS_PER_SECOND, parseTime } from '../../app/runtime/time/instant.ts';

test.each([
  ['2026-07-01T14:31:07.123456789Z', '2026-07-01T10:31:07.123456789-04:00'],
  ['2026-12-18T10:31:07-05:00', '2026-12-18T10:31:07.000-05:00'],
  ['2026-12-18T21:01:07.000001+0530', '2026-12-18T10:31:07.000001-05:00'],
  ['2026-11-01T05:59:59Z', '2026-11-01T01:59:59.000-04:00'],
  ['2026-11-01T06:00:00Z', '2026-11-01T01:00:00.000-05:00'],
])('%s is kept exactly, and is %s in the East', (text, eastern) => {
  expect(formatTime(parseTime(text))).toBe(eastern);
});

test.each(['2026-02-30T10:00:00Z', '2026-12-18T10:00:00', '2026-12-18T24:00:00Z', '2026-13-01T10:00:00Z', '10:31'])(
  '%s is not a time',
  (text) => expect(parseTime(text)).toBeUndefined(),
);

test('the day turns at Eastern midnight', () => {
  expect(easternDay(parseTime('2026-12-19T04:59:59.999999999Z'))).toBe('2026-12-18');
  expect(easternDay(parseTime('2026-12-19T05:00:00Z'))).toBe('2026-12-19');
});

test('seconds after midnight follow the clock on the day that it changes', () => {
  expect(formatTime(easternTime('2026-03-08', 34_200n * NANOS_PER_SECOND))).toBe('2026-03-08T09:30:00.000-04:00');
  expect(formatTime(easternTime('2026-03-08'))).toBe('2026-03-08T00:00:00.000-05:00');
});
