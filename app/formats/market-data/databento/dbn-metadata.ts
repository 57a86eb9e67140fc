import type { Nanos } from '../../../runtime/time/instant.ts';
import { describeBytes, MAX_DBN_METADATA_BYTES } from '../../common/limits.ts';
import type { InputFile } from '../../input/file.ts';

const PRELUDE_BYTES = 8;
const FIXED_BYTES = 100;
const LATEST_VERSION = 3;
const V1_SYMBOL_BYTES = 22;
/** The symbology in which a symbol is an instrument's number. */
const INSTRUMENT_ID = 0;

/** From `start` up to `end`, which are UTC days as YYYYMMDD. */
interface Interval {
  readonly start: number;
  readonly end: number;
  readonly symbol: string;
}

/** What stands before a DBN file's records. */
export interface Metadata {
  readonly version: number;
  /** Where the records begin. */
  readonly length: number;
  readonly symbolBytes: number;
  /** An instrument's number may stand for another symbol each day. */
  symbolOf(instrument: string, time: Nanos): string | undefined;
}

export async function readMetadata(file: InputFile): Promise<Metadata> {
  const damaged = (): Error => file.refusal(undefined, 'its DBN header is damaged or cut short. Copy it again.');
  const prelude = await file.head(PRELUDE_BYTES);
  if (prelude.length < PRELUDE_BYTES) throw damaged();
  const [version, length] = [prelude.readUInt8(3), PRELUDE_BYTES + prelude.readUInt32LE(4)];
  if (version < 1 || version > LATEST_VERSION) {
    const cause = `it is DBN version ${version}, and the console reads versions 1 to ${LATEST_VERSION}`;
    throw file.refusal(undefined, `${cause}. Convert it to CSV with Databento's dbn tool.`);
  }
  if (length > MAX_DBN_METADATA_BYTES) {
    throw file.refusal(undefined, `its DBN header passes the limit of ${describeBytes(MAX_DBN_METADATA_BYTES)}.`);
  }
  const bytes = (await file.head(length)).subarray(PRELUDE_BYTES, length);
  if (bytes.length < Math.max(FIXED_BYTES, length - PRELUDE_BYTES)) throw damaged();
  const symbolBytes = version === 1 ? V1_SYMBOL_BYTES : bytes.readUInt16LE(45);
  const intervals = mappingsOf(bytes, symbolBytes, bytes[version === 1 ? 51 : 43] === INSTRUMENT_ID, damaged);
  const dayOf = utcDays();
  return {
    version,
    length,
    symbolBytes,
    symbolOf(instrument, time) {
      const day = dayOf(time);
      const known = intervals.get(instrument);
      return (
        known?.find(({ start, end }) => start <= day && day < end) ?? (known?.length === 1 ? known[0] : undefined)
      )?.symbol;
    },
  };
}

/** A NUL ends it, unless it fills its field. */
export function textAt(bytes: Buffer, at: number, width: number): string {
  return bytes.toString('latin1', at, at + width).split('\0', 1)[0] as string;
}

/** By instrument. A mapping leads from the symbol that was asked for to the instrument, or else the other way. */
function mappingsOf(
  bytes: Buffer,
  symbolBytes: number,
  leadsToId: boolean,
  damaged: () => Error,
): Map<string, Interval[]> {
  let at = FIXED_BYTES;
  const skip = (length: number): number => {
    at += length;
    if (at > bytes.length) throw damaged();
    return at - length;
  };
  const count = (): number => bytes.readUInt32LE(skip(4));
  const symbol = (): string => textAt(bytes, skip(symbolBytes), symbolBytes);
  // A schema's definition; then the symbols asked for, those partly found and those not found.
  for (const width of [1, symbolBytes, symbolBytes, symbolBytes]) skip(count() * width);
  const mappings = new Map<string, Interval[]>();
  for (let left = count(); left > 0; left--) {
    const asked = symbol();
    for (let intervals = count(); intervals > 0; intervals--) {
      const [start, end, answer] = [count(), count(), symbol()];
      const [instrument, name] = leadsToId ? [answer, asked] : [asked, answer];
      if (!instrument || !name) continue;
      const known = mappings.get(instrument) ?? [];
      known.push({ start, end, symbol: name });
      mappings.set(instrument, known);
    }
  }
  return mappings;
}

function utcDays(): (time: Nanos) => number {
  let known = { days: -1n, day: 0 };
  return (time) => {
    const days = time / 86_400_000_000_000n;
    if (days !== known.days) {
      known = { days, day: Number(new Date(Number(days) * 86_400_000).toISOString().slice(0, 10).replaceAll('-', '')) };
    }
    return known.day;
  };
}
