/** Nanoseconds since the Unix epoch. A `bigint`, because a double loses the last three digits. */
export type Nanos = bigint;

/** An Eastern calendar day, `YYYY-MM-DD`. Such text sorts in date order. */
export type Day = string;

export const NANOS_PER_MS = 1_000_000n;
export const NANOS_PER_SECOND = 1_000_000_000n;

const MS_PER_MINUTE = 60_000;
const MS_PER_HOUR = 3_600_000;
const ISO = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)$/i;

/** Reads ISO 8601 with an offset and up to nine decimals; `undefined` for anything else. */
export function parseTime(text: string): Nanos | undefined {
  return parseUsualTime(text) ?? parseAnyTime(text);
}

/** As programs write it: with seconds, and with `Z` or a whole offset. */
export const USUAL_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d)$/;
const FRACTION_AT = 'YYYY-MM-DDTHH:MM:SS.'.length;
const NANOS_PER_DIGIT = Int32Array.of(0, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1);
let knownMidnight = { day: -1, offset: 0, time: 0n };

/** Reads only a `USUAL_TIME`. It runs for every line of a file, so it cuts no text until the day or offset changes. */
export function parseUsualTime(text: string): Nanos | undefined {
  if (!USUAL_TIME.test(text)) return undefined;
  const isUtc = text.charCodeAt(text.length - 1) === 90;
  const zoneAt = text.length - (isUtc ? 1 : 6);
  const day = digits(text, 0, 4) * 10_000 + digits(text, 5, 2) * 100 + digits(text, 8, 2);
  const sign = text.charCodeAt(zoneAt) === 45 ? -1 : 1;
  const offset = isUtc ? 0 : sign * (digits(text, zoneAt + 1, 2) * 100 + digits(text, zoneAt + 4, 2));
  if (day !== knownMidnight.day || offset !== knownMidnight.offset) {
    const time = parseAnyTime(`${text.slice(0, 10)}T00:00${text.slice(zoneAt)}`);
    if (time === undefined) return undefined;
    knownMidnight = { day, offset, time };
  }
  const hours = digits(text, 11, 2);
  const minutes = digits(text, 14, 2);
  const seconds = digits(text, 17, 2);
  if (hours > 23 || minutes > 59 || seconds > 59) return undefined;
  const decimals = Math.max(0, zoneAt - FRACTION_AT);
  const fraction = digits(text, FRACTION_AT, decimals) * (NANOS_PER_DIGIT[decimals] as number);
  return knownMidnight.time + BigInt((hours * 60 + minutes) * 60 + seconds) * NANOS_PER_SECOND + BigInt(fraction);
}

function digits(text: string, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = value * 10 + text.charCodeAt(at) - 48;
  return value;
}

function parseAnyTime(text: string): Nanos | undefined {
  const parts = ISO.exec(text);
  if (!parts) return undefined;
  const [, day = '', minute, second = '00', fraction = '', sign, offsetHours = '0', offsetMinutes = '0'] = parts;
  const wallMs = Date.parse(`${day}T${minute}:${second}Z`);
  // Date.parse rolls 30 February and 24:00 over to another day.
  if (new Date(wallMs).getUTCDate() !== Number(day.slice(8))) return undefined;
  if (Number(offsetHours) > 23 || Number(offsetMinutes) > 59) return undefined;
  const offsetMs = (Number(offsetHours) * 60 + Number(offsetMinutes)) * MS_PER_MINUTE;
  return nanosOf(sign === '-' ? wallMs + offsetMs : wallMs - offsetMs) + BigInt(fraction.padEnd(9, '0'));
}

export function nanosOf(epochMs: number): Nanos {
  return BigInt(epochMs) * NANOS_PER_MS;
}

export function millisOf(time: Nanos): number {
  return Number(time / NANOS_PER_MS);
}

/** ISO 8601 in Eastern time, with 3, 6 or 9 decimals: as many as keep it exact. */
export function formatTime(time: Nanos): string {
  const epochMs = millisOf(time);
  const offsetHours = easternOffsetHours(epochMs);
  const wall = new Date(epochMs + offsetHours * MS_PER_HOUR).toISOString().slice(0, -1);
  const belowMs = time % NANOS_PER_MS;
  const finer = belowMs === 0n ? '' : String(belowMs).padStart(6, '0').replace(/000$/, '');
  return `${wall}${finer}-0${-offsetHours}:00`;
}

export function easternDay(time: Nanos): Day {
  return formatTime(time).slice(0, 10);
}

/** The instant at which Eastern clocks read `sinceMidnight` on `day`, as feeds and LOBSTER files count. */
export function easternTime(day: Day, sinceMidnight: Nanos = 0n): Nanos {
  const wall = nanosOf(Date.parse(`${day}T00:00:00Z`)) + sinceMidnight;
  const wallMs = millisOf(wall);
  const guessMs = wallMs - easternOffsetHours(wallMs) * MS_PER_HOUR;
  return wall - nanosOf(easternOffsetHours(guessMs) * MS_PER_HOUR);
}

let easternHour: Intl.DateTimeFormat | undefined;
let known = { hour: Number.NaN, offsetHours: 0 };

// Asking the zone costs microseconds and journals ask for every record; the answer holds for the hour.
function easternOffsetHours(epochMs: number): number {
  const hour = Math.floor(epochMs / MS_PER_HOUR);
  if (hour !== known.hour) {
    easternHour ??= new Intl.DateTimeFormat('en-US', {
      timeZone: 'America/New_York',
      hour: 'numeric',
      hourCycle: 'h23',
    });
    const behind = new Date(epochMs).getUTCHours() - Number(easternHour.format(hour * MS_PER_HOUR));
    known = { hour, offsetHours: -((behind + 24) % 24) };
  }
  return known.offsetHours;
}
