import {
  type Day,
  easternDay,
  easternTime,
  NANOS_PER_SECOND,
  type Nanos,
  parseTime,
  parseUsualTime,
} from '../../runtime/time/instant.ts';
import { BadCell, type Cell } from './cell.ts';
import { Days, spellSerial } from './days.ts';

const NOT_A_TIME = new BadCell('is not a time. Write it like 2026-03-02T10:31:07.250-05:00.');
export const OUT_OF_RANGE = new BadCell('is outside the years 1970 to 2261.');
const CLOCK =
  /(?:^|[T\s,_@-])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)? ?((?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?|[A-Z]{1,4})?$/i;
const ZONES: Readonly<Record<string, string>> = { Z: 'Z', UTC: 'Z', GMT: 'Z', EST: '-05', EDT: '-04', ET: 'eastern' };
const MINUTE = 60n * NANOS_PER_SECOND;
const HOUR = 60n * MINUTE;
const END_OF_RANGE = 9_214_646_400n * NANOS_PER_SECOND;

/** What a time leaves unsaid. */
export interface Presumptions {
  /** The day for a bare time of day. `previous` is that of the time before. */
  day(previous: Day | undefined): Day;
  zone(): 'eastern' | 'Z';
}

/** Reads one file's dates and times, to the nanosecond. */
export class Times {
  readonly #days: Days;
  #last: Nanos | undefined;

  constructor(dateOrder: 'mdy' | 'dmy' | undefined) {
    this.#days = new Days(dateOrder);
  }

  /** The date as it is written; a time of day after it is let go. */
  day(cell: Cell): Day | BadCell {
    const text = spell(cell);
    return this.#days.read(text.slice(0, CLOCK.exec(text)?.index));
  }

  time(cell: Cell, presume: Presumptions): Nanos | BadCell {
    const time = (typeof cell === 'string' ? this.iso(cell) : undefined) ?? this.#spelled(spell(cell), presume);
    if (time instanceof BadCell) return time;
    if (!inRange(time)) return OUT_OF_RANGE;
    this.#last = time;
    return time;
  }

  /** The usual spelling alone, read quickly. */
  iso(text: string): Nanos | undefined {
    const time = parseUsualTime(text);
    if (time === undefined || !inRange(time)) return undefined;
    this.#last = time;
    return time;
  }

  #spelled(text: string, presume: Presumptions): Nanos | BadCell {
    // Since the epoch, in seconds, milliseconds, microseconds or nanoseconds.
    if (/^(\d{10}(\.\d{1,9})?|\d{13}|\d{16}|\d{19})$/.test(text)) return BigInt(text.replace('.', '').padEnd(19, '0'));
    const clock = CLOCK.exec(text);
    const date = text.slice(0, clock?.index);
    const day = date ? this.#days.read(date) : presume.day(this.#last ? easternDay(this.#last) : undefined);
    if (day instanceof BadCell) return day.cause.includes('ambiguous') ? day : NOT_A_TIME;
    const [, hours = '0', minutes = '0', seconds = '0', fraction = '', half, zoneText] = clock ?? [];
    const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
    if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return NOT_A_TIME;
    const sinceMidnight = timeOfDay(hour * 3600 + Number(minutes) * 60 + Number(seconds), fraction);
    const zone = zoneText ? offsetOf(zoneText.toUpperCase()) : presume.zone();
    if (zone === 'eastern') return this.#eastern(day, sinceMidnight);
    const midnight = parseTime(`${day}T00:00${zone}`);
    return midnight === undefined ? NOT_A_TIME : midnight + sinceMidnight;
  }

  /** The hour from 01:00 comes twice when clocks go back. A file that steps back within it has reached the second. */
  #eastern(day: Day, sinceMidnight: Nanos): Nanos {
    const time = easternTime(day, sinceMidnight);
    if (sinceMidnight / HOUR !== 1n || this.#last === undefined) return time;
    const again = easternTime(day, sinceMidnight + HOUR) - HOUR;
    const hasSteppedBack = this.#last - time > MINUTE && this.#last - again < MINUTE;
    return again - time === HOUR && hasSteppedBack ? again : time;
  }
}

/** Whole seconds since midnight and the digits after the point. */
export function timeOfDay(seconds: number, fraction: string): Nanos {
  return BigInt(seconds) * NANOS_PER_SECOND + BigInt(fraction.padEnd(9, '0').slice(0, 9));
}

// The store keeps a time in 64 bits.
export function inRange(time: Nanos): boolean {
  return time >= 0n && time < END_OF_RANGE;
}

function offsetOf(zone: string): string {
  return ZONES[zone] ?? zone.replace(/^(UTC|GMT)/, '').replace(/^([+-])(\d)(?=:|$)/, '$10$2');
}

function spell(cell: Cell): string {
  const text = String(cell).slice(0, 80).normalize('NFKC');
  if (/^[3-7]\d{4}([.,]\d+)?$/.test(text)) return spellSerial(Number(text.replace(',', '.')));
  return text.replace(/(?<=\d{8}T)(\d\d)(\d\d)(\d\d)/, '$1:$2:$3');
}
