import { MAX_PRICE, type Price } from '../../../../engine/price.ts';
import type { DepthView, LevelView } from '../../../../engine/views.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import { inRange } from '../../cells/times.ts';
import type { FileRecord } from '../../common/records.ts';
import type { Batches, DetectedFile } from '../../input/detected-file.ts';
import type { InputFile } from '../../input/file.ts';
import { type Block, readEach } from '../../input/lines.ts';
import { FINER_THAN_KEPT } from '../cells.ts';
import { inTimeOrder, type Mark, type Marks } from '../sort.ts';
import { type Metadata, readMetadata, textAt } from './dbn-metadata.ts';
import { ACTIONS, type Message, Messages, SCHEMAS_READ } from './message.ts';

// Databento Binary Encoding. The records that are read have one layout in versions 1 to 3.

interface Layout {
  readonly length: number;
  readonly receivedAt: number;
  readonly levels?: number;
  readonly isSampled?: true;
  readonly isConsolidated?: true;
}

const HEADER_BYTES = 16;
const LEVELS_AT = 48;
const LEVEL_BYTES = 32;
const RTYPE = { mbo: 0xa0, status: 0x12, symbolMapping: 0x16, system: 0x17 };
const TOP = { length: 80, receivedAt: 32, levels: 1 };
const LAYOUTS = new Map<number, Layout>([
  [RTYPE.mbo, { length: 56, receivedAt: 40 }],
  [RTYPE.status, { length: 40, receivedAt: 16 }],
  // trades, mbp-1 and tbbo, mbp-10
  [0x00, { length: 48, receivedAt: 32 }],
  [0x01, TOP],
  [0x0a, { length: 368, receivedAt: 32, levels: 10 }],
  // cmbp-1, cbbo-1s, cbbo-1m, tcbbo
  [0xb1, { ...TOP, isConsolidated: true }],
  [0xc0, { ...TOP, isConsolidated: true, isSampled: true }],
  [0xc1, { ...TOP, isConsolidated: true, isSampled: true }],
  [0xc2, { ...TOP, isConsolidated: true }],
  // bbo-1s, bbo-1m
  [0xc3, { ...TOP, isSampled: true }],
  [0xc4, { ...TOP, isSampled: true }],
]);
const OTHER_SCHEMAS: Readonly<Record<number, string>> = {
  ...Object.fromEntries([0x11, 0x20, 0x21, 0x22, 0x23, 0x24].map((rtype) => [rtype, 'ohlcv'])),
  19: 'definition',
  20: 'imbalance',
  21: 'error',
  24: 'statistics',
};
const NO_PRICE = 2n ** 63n - 1n;
const NO_TIME = 2n ** 64n - 1n;
const NANODOLLARS_A_UNIT = 100_000n;

export async function dbnFile(file: InputFile): Promise<DetectedFile> {
  const metadata = await readMetadata(file);
  const marks = (): Marks =>
    readEach(cutRecords(file, metadata), (bytes, _, batch: Mark[]) => {
      const layout = bytes && LAYOUTS.get(bytes.readUInt8(1));
      if (!layout || bytes.length < layout.length) return;
      batch.push({ stream: bytes.toString('latin1', 2, 8), time: () => timeAt(bytes, layout.receivedAt) });
    });
  return { file, format: 'dbn', ...inTimeOrder(() => readDbn(file, metadata), marks) };
}

/** A record's line is its number. */
async function* readDbn(file: InputFile, metadata: Metadata): Batches {
  const messages = new Messages(file);
  // A recording of the live feed names its instruments as it goes.
  const named = new Map<string, string>();
  const passedOver = new Set<string>();
  let time: Nanos | undefined;
  yield* readEach(cutRecords(file, metadata), (bytes, line, batch: FileRecord[]) => {
    if (!bytes) {
      batch.push({
        kind: 'gap',
        file: file.name,
        line,
        time,
        gap: 'damage',
        text: 'The file ends in the middle of a record.',
      });
      return;
    }
    const [rtype, instrument] = [bytes.readUInt8(1), String(bytes.readUInt32LE(4))];
    const layout = LAYOUTS.get(rtype);
    if (layout) {
      const record = new DbnRecord(file, bytes, line, layout);
      const indexed = record.time(layout.receivedAt) ?? record.time(8) ?? 0n;
      messages.read(
        record.message(instrument, named.get(instrument) || metadata.symbolOf(instrument, indexed)),
        line,
        batch,
      );
      time = batch.at(-1)?.time;
    } else if (rtype === RTYPE.symbolMapping) {
      const { version, symbolBytes } = metadata;
      named.set(instrument, textAt(bytes, HEADER_BYTES + symbolBytes + (version === 1 ? 0 : 2), symbolBytes));
    } else if (rtype !== RTYPE.system) {
      const schema = OTHER_SCHEMAS[rtype] ?? `type ${rtype}`;
      passedOver.add(schema);
      file.count('skipped');
      file.warn(line, `${schema} records are passed over.`);
    }
  });
  if (time === undefined && passedOver.size > 0) {
    throw file.refusal(
      undefined,
      `it is DBN with only ${[...passedOver].join(', ')} records. The console reads ${SCHEMAS_READ}.`,
    );
  }
}

/** If the file ends in the middle of a record, the last item is `undefined`. */
async function* cutRecords(file: InputFile, metadata: Metadata): AsyncGenerator<Block<Buffer | undefined>> {
  let first = 1;
  let toSkip = metadata.length;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of file.chunks()) {
    const bytes = Buffer.concat([rest, chunk.subarray(toSkip)]);
    toSkip = Math.max(0, toSkip - chunk.length);
    const items: Buffer[] = [];
    let at = 0;
    for (let length = 0; at < bytes.length; at += length) {
      length = 4 * bytes.readUInt8(at);
      if (length < HEADER_BYTES)
        throw file.refusal(first + items.length, `the record is damaged: it claims ${length} bytes.`);
      if (at + length > bytes.length) break;
      items.push(bytes.subarray(at, at + length));
    }
    rest = bytes.subarray(at);
    yield { first, items };
    first += items.length;
  }
  if (rest.length > 0) yield { first, items: [undefined] };
}

function timeAt(bytes: Buffer, at: number): Nanos | undefined {
  const time = bytes.readBigUInt64LE(at);
  return time === NO_TIME || time === 0n ? undefined : time;
}

class DbnRecord {
  readonly #file: InputFile;
  readonly #bytes: Buffer;
  readonly #line: number;
  readonly #layout: Layout;

  constructor(file: InputFile, bytes: Buffer, line: number, layout: Layout) {
    this.#file = file;
    this.#bytes = bytes;
    this.#line = line;
    this.#layout = layout;
    if (bytes.length < layout.length) this.#refuse(`${bytes.length} bytes, and needs ${layout.length}`);
  }

  time(at: number): Nanos | undefined {
    const time = timeAt(this.#bytes, at);
    return time === undefined || inRange(time) ? time : this.#refuse('a time outside the years 1970 to 2261');
  }

  message(instrument: string, symbol: string | undefined): Message {
    const bytes = this.#bytes;
    const { receivedAt, levels, isSampled, isConsolidated } = this.#layout;
    const [time, publisher] = [this.time(8), String(bytes.readUInt16LE(2))];
    const received = (): Nanos | undefined => this.time(receivedAt);
    if (bytes[1] === RTYPE.status) {
      const [statusAction, reason] = [bytes.readUInt16LE(24), bytes.readUInt16LE(26)];
      return { time, received, publisher, instrument, symbol, flags: 0, statusAction, reason };
    }
    const isOrder = bytes[1] === RTYPE.mbo;
    const [priceAt, actionAt, flagsAt] = isOrder ? [24, 38, 36] : [16, 28, 30];
    const action = isSampled ? undefined : String.fromCharCode(bytes.readUInt8(actionAt));
    if (action !== undefined && !ACTIONS.some((known) => known === action)) this.#refuse('an unknown action');
    return {
      time,
      received,
      publisher,
      instrument,
      symbol,
      flags: bytes.readUInt8(flagsAt),
      action,
      side: String.fromCharCode(bytes.readUInt8(actionAt + 1)),
      price: this.#price(priceAt),
      size: bytes.readUInt32LE(priceAt + 8),
      orderId: isOrder ? String(bytes.readBigUInt64LE(16)) : undefined,
      depth: levels === undefined ? undefined : this.#depth(levels),
      isConsolidated,
    };
  }

  #depth(levels: number): DepthView {
    const sides: [LevelView[], LevelView[]] = [[], []];
    for (let at = LEVELS_AT; at < LEVELS_AT + levels * LEVEL_BYTES; at += LEVEL_BYTES) {
      for (const side of [0, 1] as const) {
        const [price, qty] = [this.#price(at + 8 * side), this.#bytes.readUInt32LE(at + 16 + 4 * side)];
        if (price && qty) sides[side].push({ price, qty });
      }
    }
    return { bids: sides[0], asks: sides[1] };
  }

  #price(at: number): Price | undefined {
    const nanodollars = this.#bytes.readBigInt64LE(at);
    if (nanodollars === NO_PRICE) return undefined;
    const price = nanodollars / NANODOLLARS_A_UNIT;
    if (nanodollars < 0n || price > MAX_PRICE) this.#refuse('a price that is negative or too large');
    if (nanodollars % NANODOLLARS_A_UNIT !== 0n) this.#file.warn(this.#line, FINER_THAN_KEPT);
    return Number(price);
  }

  #refuse(what: string): never {
    throw this.#file.refusal(this.#line, `the record has ${what}.`);
  }
}
