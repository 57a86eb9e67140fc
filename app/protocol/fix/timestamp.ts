import { millisOf, NANOS_PER_SECOND, type Nanos, parseTime } from '../../runtime/time/instant.ts';

const TIMESTAMP = /^(\d{4})(\d\d)(\d\d)-(\d\d:\d\d):(\d\d)(\.\d{1,9}|)$/;

/** Reads a UTCTimestamp, `20260410-14:31:07.123`, with up to nine decimals. Second 60 is a leap second. */
export function parseTimestamp(text: string | undefined): Nanos | undefined {
  const parts = TIMESTAMP.exec(text ?? '');
  if (!parts) return undefined;
  const [, year, month, day, minute, second, fraction] = parts;
  const time = parseTime(`${year}-${month}-${day}T${minute}:${second === '60' ? '59' : second}${fraction}Z`);
  return time !== undefined && second === '60' ? time + NANOS_PER_SECOND : time;
}

/** To the millisecond, which is as fine as a FIX 4.2 engine has to read. */
export function formatTimestamp(time: Nanos): string {
  return new Date(millisOf(time)).toISOString().replaceAll('-', '').replace('T', '-').slice(0, -1);
}
