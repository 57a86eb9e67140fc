import { parseTimestamp } from './timestamp.ts';

/** Which tags a part of a message may hold. */
export interface Layout {
  readonly required: readonly number[];
  readonly allowed: ReadonlySet<number>;
  /** From the tag that counts a repeating group to the group's tags, the first of which starts each entry. */
  readonly groups: ReadonlyMap<number, readonly number[]>;
}

export type Format = (value: string) => boolean;

/** The facts that a message is validated against. */
export interface Dictionary {
  /** By MsgType. A type of FIX 4.2 that is not here is checked field by field, then left to the application. */
  readonly bodies: ReadonlyMap<string, Layout>;
  readonly formats: ReadonlyMap<number, Format>;
  readonly values: ReadonlyMap<number, readonly string[]>;
  isTag(tag: number): boolean;
}

type Groups = Readonly<Record<number, readonly number[]>>;

export function layout(required: readonly number[], optional: Iterable<number>, groups: Groups = {}): Layout {
  const entries = Object.entries(groups).map(([count, tags]) => [Number(count), tags] as const);
  return { required, allowed: new Set([...required, ...optional, ...entries.flat(2)]), groups: new Map(entries) };
}

const ROUTING = [50, 57, 115, 116, 128, 129, 142, 143, 144, 145, 370];
const RESENDING = [43, 97, 122, 369];
const ENCODING = [90, 91, 212, 213, 347];
export const HEADER = layout([8, 9, 34, 35, 49, 52, 56], [...ROUTING, ...RESENDING, ...ENCODING]);
export const TRAILER = layout([10], [89, 93]);

export const MSG_TYPE_PATTERN = /^[0-9A-HJ-NP-TV-Za-m]$/;

const TEXT = [58, 354, 355];
const INSTRUMENT = [22, 48, 65, 106, 107, 167, 200, 201, 202, 205, 206, 207, 223, 231, 348, 349, 350, 351];
const PARTIES = [1, 76, 109, 376, 377];
const ANY_REQUEST = [38, 152, ...TEXT, ...INSTRUMENT, ...PARTIES];
const PRICING = [15, 44, 99, 211, 388, 389];
const HANDLING = [18, 47, 59, 100, 110, 111, 114, 126, 168, 210, 427, 432];
const SETTLEMENT = [12, 13, 63, 64, 77, 120, 121, 192, 193, 203, 204, 439, 440];
const ANY_ORDER = [...ANY_REQUEST, ...PRICING, ...HANDLING, ...SETTLEMENT];
const ORDER_GROUPS = { 78: [79, 80], 386: [336] };

const matching =
  (pattern: RegExp): Format =>
  (value) =>
    pattern.test(value);
export const whole = matching(/^-?\d{1,15}$/);
export const decimal = matching(/^-?(\d+(\.\d*)?|\.\d+)$/);
export const character = matching(/^[!-~]$/);
export const yesOrNo = matching(/^[YN]$/);
const timestamp: Format = (value) => parseTimestamp(value) !== undefined;

export function each<Value>(value: Value, tags: readonly number[]): (readonly [number, Value])[] {
  return tags.map((tag) => [tag, value]);
}

/** FIX 4.2 as published, for the session layer and the three order requests. */
export const FIX42: Dictionary = {
  bodies: new Map([
    ['0', layout([], [112])],
    ['1', layout([112], [])],
    ['2', layout([7, 16], [])],
    ['3', layout([45], [371, 372, 373, ...TEXT])],
    ['4', layout([36], [123])],
    ['5', layout([], TEXT)],
    ['A', layout([98, 108], [95, 96, 141, 383], { 384: [372, 385] })],
    ['D', layout([11, 21, 40, 54, 55, 60], [23, 81, 117, 140, ...ANY_ORDER], ORDER_GROUPS)],
    ['F', layout([11, 41, 54, 55, 60], [37, 66, ...ANY_REQUEST])],
    ['G', layout([11, 21, 40, 41, 54, 55, 60], [37, 66, ...ANY_ORDER], ORDER_GROUPS)],
  ]),

  formats: new Map([
    ...each(whole, [7, 9, 16, 34, 36, 45, 78, 98, 108, 201, 203, 204, 369, 371, 373, 383, 384, 386, 427]),
    ...each(whole, [90, 93, 95, 212, 348, 350, 354]),
    ...each(decimal, [12, 38, 44, 80, 99, 110, 111, 140, 152, 192, 202, 210, 211, 223, 231, 389]),
    ...each(character, [13, 21, 40, 47, 54, 59, 63, 77, 81, 206, 385, 388]),
    ...each(yesOrNo, [43, 97, 114, 121, 123, 141, 377]),
    ...each(timestamp, [52, 60, 122, 126, 168, 370]),
  ]),

  values: new Map([
    ...each([...'01'], [201, 203, 204]),
    ...each([...'123'], [13, 21]),
    ...each([...'0123456'], [59, 81, 98]),
    ...each([...'123456789'], [22, 54]),
    [18, [...'0123456789ABCDEFGILMNOPRSTUVW']],
    [40, [...'123456789ABCDEFGHIP']],
    [47, [...'ABCDEFHIJKLMNOPRSTUWXYZ']],
    [63, [...'0123456789']],
    [77, [...'CO']],
    [
      167,
      '? BA CB CD CMO CORP CP CPP CS FHA FHL FN FOR FUT GN GOVT IET MF MIO MPO MPP MPT MUNI NONE OPT PS RP RVRP SL TD USTB WAR ZOO'.split(
        ' ',
      ),
    ],
    [347, ['EUC-JP', 'ISO-2022-JP', 'Shift_JIS', 'UTF-8']],
    [373, Array.from({ length: 12 }, (_, reason) => String(reason))],
    [385, [...'RS']],
    [388, [...'012345']],
    [427, [...'012']],
  ]),

  // The standard leaves 101 and most of 220 to 261 unassigned.
  isTag: (tag) => tag >= 1 && tag <= 446 && tag !== 101 && (tag < 220 || tag > 261 || tag === 223 || tag === 231),
};
