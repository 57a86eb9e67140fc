import { millisOf, type Nanos, parseTime } from '../../runtime/time/instant.ts';

const TIMESTAMP = /^(\d{4})(\d\d)(\d\d)-(\d\d:\d\d:\d\d(?:\.\d{1,9})?)$/;

/** Reads a UTCTimestamp, `20260410-14:31:07.123`, with up to nine decimals. */
export function parseTimestamp(text: string | undefined): Nanos | undefined {
  const parts = TIMESTAMP.exec(text ?? '');
  return parts ? parseTime(`${parts[1]}-${parts[2]}-${parts[3]}T${parts[4]}Z`) : undefined;
}

/** To the millisecond, which is as fine as a FIX 4.2 engine has to read. */
export function formatTimestamp(time: Nanos): string {
  return new Date(millisOf(time)).toISOString().replaceAll('-', '').replace('T', '-').slice(0, -1);
}
