import { isDeepStrictEqual } from 'node:util';
import type { PitchMessage } from '../../protocol/pitch/codec.ts';
import type { InputFile } from '../input/file.ts';
import { tradeKey } from '../pitch/unit.ts';
import { type CapturedPacket, type Datagram, type Decoded, datagramOf, packetsOf } from './datagrams.ts';

/** What has to be known of captures before their first message is played. */
export interface Survey {
  /** The channel of each stream. The A and B feeds are two streams of one channel. */
  readonly channels: ReadonlyMap<string, string>;
  readonly brokenTrades: ReadonlySet<string>;
  /** Whether CQS's sequence numbers count blocks here, and not messages. */
  readonly countsBlocks: boolean;
}

interface Stream {
  readonly key: string;
  readonly name: string;
  /** An earlier stream of the same channel. */
  twin?: Stream;
  sequence: number;
  count: number;
  /** PITCH: its first messages, and the streams of its unit that were near its sequence when it began. */
  readonly sample: Map<number, PitchMessage>;
  readonly near: readonly Stream[];
}

const MAX_STREAMS = 1_000;
const SAMPLED_MESSAGES = 200;
/** In messages, how far one feed may be behind the other. */
const MAX_LAG = 10_000;
/** The length and type that begin a Trade Break. */
const TRADE_BREAK = Buffer.from([14, 0x2c]);

/**
 * No feed says which of its addresses carry the same messages. A SIP quotes each symbol on one channel, so streams
 * that share a symbol are twins. PITCH streams of one unit are, unless their messages show them to be two venues'.
 */
export async function survey(files: readonly InputFile[]): Promise<Survey> {
  const surveyor = new Surveyor();
  for await (const batch of packetsOf(files)) for (const captured of batch) surveyor.take(captured);
  return surveyor.result();
}

class Surveyor {
  readonly #streams = new Map<string, Stream>();
  readonly #foreign = new Set<string | undefined>();
  readonly #streamOfSymbol = new Map<string, Stream>();
  readonly #brokenTrades = new Set<string>();
  #countsBlocks = false;

  take({ file, line, capturedAt, packet }: CapturedPacket): void {
    const datagram = packet && datagramOf(packet);
    if (!datagram || 'what' in datagram) {
      if (this.#foreign.size < MAX_STREAMS) this.#foreign.add(datagram?.stream);
      return;
    }
    const isPitch = datagram.feed === 'pitch-binary';
    const known = this.#streams.get(datagram.stream);
    if (isPitch && known && known.sample.size >= SAMPLED_MESSAGES && !datagram.payload.includes(TRADE_BREAK)) {
      known.sequence = datagram.payload.readUInt32LE(4) || known.sequence;
      return;
    }
    const decoded = datagram.decode();
    if (typeof decoded === 'string') return;
    const stream = known ?? this.#begin(datagram, decoded);
    if (this.#streams.size > MAX_STREAMS)
      throw file.refusal(line, `it passes the limit of ${MAX_STREAMS} feed addresses and units.`);
    const { sequence } = decoded;
    if (decoded.feed === 'pitch-binary') {
      for (const [index, message] of decoded.messages.entries()) {
        if (message.type === 'trade-break') this.#brokenTrades.add(tradeKey(message.execId, capturedAt));
        if (sequence > 0 && stream.sample.size < SAMPLED_MESSAGES) stream.sample.set(sequence + index, message);
      }
    } else {
      for (const message of decoded.messages)
        if (message.type === 'quote') this.#quotes(stream, `${decoded.feed} ${message.quote.symbol}`);
      this.#countsBlocks ||=
        decoded.feed === 'cqs' && sequence > stream.sequence && sequence < stream.sequence + stream.count;
    }
    if (sequence > 0) [stream.sequence, stream.count] = [sequence, decoded.messages.length];
  }

  result(): Survey {
    const streams = [...this.#streams.values()].filter(({ key }) => !this.#foreign.has(key));
    for (const stream of streams) stream.twin ??= stream.near.find((other) => agree(stream, other));
    const channels = new Map(streams.map((stream) => [stream.key, firstOf(stream).key]));
    return { channels, brokenTrades: this.#brokenTrades, countsBlocks: this.#countsBlocks };
  }

  #begin({ stream: key, name, feed }: Datagram, { sequence }: Decoded): Stream {
    const isNear = (other: Stream): boolean => other.name === name && Math.abs(other.sequence - sequence) <= MAX_LAG;
    const near = feed === 'pitch-binary' ? [...this.#streams.values()].filter(isNear) : [];
    const stream = { key, name, sequence, count: 0, sample: new Map(), near };
    this.#streams.set(key, stream);
    return stream;
  }

  #quotes(stream: Stream, symbol: string): void {
    const other = this.#streamOfSymbol.get(symbol);
    if (!other) this.#streamOfSymbol.set(symbol, stream);
    else if (firstOf(other) !== firstOf(stream)) firstOf(stream).twin = firstOf(other);
  }
}

function firstOf(stream: Stream): Stream {
  return stream.twin ? firstOf(stream.twin) : stream;
}

function agree(stream: Stream, other: Stream): boolean {
  return [...stream.sample].every(([sequence, message]) =>
    isDeepStrictEqual(message, other.sample.get(sequence) ?? message),
  );
}
