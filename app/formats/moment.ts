import { parseTimestamp } from '../protocol/fix/timestamp.ts';
import { Refusal } from '../runtime/refusal.ts';
import { easternDay, easternTime, type Nanos } from '../runtime/time/instant.ts';
import { BadCell } from './cells/cell.ts';
import { Times } from './cells/times.ts';
import { UNKNOWN_DAY } from './common/options.ts';
import { quoted } from './input/file.ts';

/**
 * The instant that a person means by a full time or an Eastern time of day, in a file of which `reference` is a time.
 * A FIX timestamp is in UTC. In a file with no date, only the time of day counts.
 */
export function momentIn(text: string, reference: Nanos): Nanos {
  const day = easternDay(reference);
  const time =
    parseTimestamp(text.trim().replace(/^\d+=/, '')) ??
    (text.includes(':') || /^\d{10,}$/.test(text)
      ? new Times(undefined).time(text.trim(), { day: () => day, zone: () => 'eastern' })
      : undefined);
  if (time === undefined || time instanceof BadCell) {
    throw new Refusal(
      `${quoted(text)} is not a time. Write it like 10:31:07.250 (Eastern), 2026-03-02T10:31:07-05:00 or 20260302-15:31:07 (FIX, in UTC).`,
    );
  }
  return day === UNKNOWN_DAY ? easternTime(day, time - easternTime(easternDay(time))) : time;
}
