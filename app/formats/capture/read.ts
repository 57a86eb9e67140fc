import type { Nanos } from '../../runtime/time/instant.ts';
import type { FileRecord, GapRecord } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import type { InputFile } from '../input/file.ts';
import { Breaks } from '../pitch/changes.ts';
import { type Captured, Unit } from '../pitch/unit.ts';
import { Arbiter, type Arrival, WAIT } from './arbiter.ts';
import { type CapturedPacket, type Datagram, type Decoded, datagramOf, packetsOf } from './datagrams.ts';
import { SipLine } from './sip-line.ts';
import { type Survey, survey } from './survey.ts';

const BATCH_SIZE = 2_000;
const MAX_PENDING = 200_000;

/** What one sequence number stands for. */
interface Item extends Arrival, Captured {
  records(): FileRecord[];
}

interface Channel {
  readonly arbiter: Arbiter<Item>;
  readonly unit: Unit;
  readonly line: SipLine;
  deliver(item: Item): void;
}

/** A record that waits for any earlier one that another channel may yet bring. */
interface Pending {
  readonly record: FileRecord;
  /** Its time, or a later one if its channel's clock has been there. */
  readonly place: Nanos;
  readonly capturedAt: Nanos;
}

/** A pcap or pcapng file of Multicast PITCH, CQS or UQDF. It is named for the first of them that it holds. */
export async function captureFile(file: InputFile): Promise<DetectedFile> {
  const seen = new Set<string>();
  for await (const batch of packetsOf([file])) {
    for (const { packet } of batch) {
      const datagram = packet && datagramOf(packet);
      const decoded = datagram && ('what' in datagram ? datagram.what : datagram.decode());
      if (typeof decoded === 'string') seen.add(datagram && 'what' in datagram ? decoded : 'damaged');
      else if (decoded && isTelling(decoded)) return { file, format: decoded.feed, read: readerOf([file]) };
    }
  }
  if (seen.size === 0) return { file, format: 'pitch-binary', read: readerOf([file]) };
  const cause = `the capture holds no Multicast PITCH, CQS or UQDF, and no FIX or BOE. Its packets are ${[...seen].join('; ')}.`;
  throw file.refusal(undefined, cause);
}

/** Other feeds in MoldUDP64 have the same heartbeats and control messages as UQDF. */
function isTelling({ feed, messages }: Decoded): boolean {
  return feed !== 'uqdf' || messages.some(({ type }) => type !== 'other');
}

/**
 * Captures of one kind of feed are read as one, so that the A and B feeds fill each other's gaps and a break finds its
 * trade. The first gives the records of all.
 */
export function joinCaptures(captures: readonly DetectedFile[]): Map<DetectedFile, DetectedFile> {
  const sorted = captures.toSorted((a, b) => (a.file.name < b.file.name ? -1 : 1));
  const kinds = Map.groupBy(sorted, ({ format }) => format === 'pitch-binary').values();
  return new Map(
    kinds.flatMap((kind) =>
      kind.map(
        (capture, index) =>
          [capture, { ...capture, read: readerOf(index === 0 ? kind.map(({ file }) => file) : []) }] as const,
      ),
    ),
  );
}

function readerOf(files: readonly InputFile[]): () => Batches {
  let surveyed: Survey | undefined;
  return async function* read() {
    surveyed ??= await survey(files);
    const reader = new CaptureReader(surveyed);
    for await (const packets of packetsOf(files)) {
      for (const packet of packets) reader.take(packet);
      yield* batchesOf(reader.ready());
    }
    yield* batchesOf(reader.end());
  };
}

function* batchesOf(pending: readonly Pending[]): Generator<FileRecord[]> {
  for (let at = 0; at < pending.length; at += BATCH_SIZE)
    yield pending.slice(at, at + BATCH_SIZE).map(({ record }) => record);
}

class CaptureReader {
  readonly #survey: Survey;
  readonly #breaks: Breaks;
  readonly #isOneChannel: boolean;
  readonly #channels = new Map<string, Channel>();
  readonly #pending: Pending[] = [];
  readonly #cutShort: Captured[] = [];
  #now = 0n;
  #sortedAt = 0n;
  #time: Nanos | undefined;

  constructor(surveyed: Survey) {
    this.#survey = surveyed;
    this.#breaks = new Breaks(surveyed.brokenTrades);
    this.#isOneChannel = new Set(surveyed.channels.values()).size === 1;
  }

  take(captured: CapturedPacket): void {
    const { file, line, capturedAt, packet } = captured;
    this.#now = capturedAt;
    if (!packet) {
      this.#cutShort.push(captured);
      return;
    }
    const datagram = datagramOf(packet);
    const decoded = 'what' in datagram ? `This one is ${datagram.what}.` : datagram.decode();
    const channel = 'what' in datagram ? undefined : this.#channelOf(datagram);
    if (channel && typeof decoded !== 'string') {
      this.#offer(channel, decoded, { file, line, capturedAt, stream: datagram.stream as string });
      return;
    }
    if (file.hasTwoReaders && 'what' in datagram) return;
    const cause = typeof decoded === 'string' ? decoded : 'This one is of a channel that carries another feed.';
    file.count('skipped');
    file.warn(line, `packets that are not PITCH, CQS or UQDF are passed over. ${cause}`, cause.replace(/\d+/g, ''));
  }

  /** Those that nothing can now come before. */
  ready(): Pending[] {
    for (const { arbiter } of this.#channels.values()) arbiter.expire(this.#now);
    if (this.#isOneChannel) return this.#pending.splice(0);
    const isFull = this.#pending.length > MAX_PENDING;
    if (!isFull && this.#now - this.#sortedAt < WAIT) return [];
    this.#sortedAt = this.#now;
    this.#sort();
    const young = this.#pending.findIndex(({ capturedAt }) => this.#now - capturedAt <= 2n * WAIT);
    return this.#pending.splice(0, young < 0 ? this.#pending.length : Math.max(young, isFull ? MAX_PENDING / 2 : 0));
  }

  end(): Pending[] {
    for (const { arbiter } of this.#channels.values()) arbiter.end();
    this.#sort();
    const damage = this.#cutShort.map((captured) => {
      const record = gapAt(captured, this.#time, 'damage', 'The capture ends in the middle of a packet.');
      return { record, place: 0n, capturedAt: 0n };
    });
    return [...this.#pending, ...damage];
  }

  #offer({ arbiter, unit, line, deliver }: Channel, decoded: Decoded, origin: Omit<Item, 'records'>): void {
    const { sequence } = decoded;
    const reads: Item['records'][] =
      decoded.feed === 'pitch-binary'
        ? decoded.messages.map((message) => () => [unit.read(message, origin)])
        : decoded.messages.map((message) => () => line.read(message, origin));
    const { file, capturedAt, stream } = origin;
    const itemOf = (records: Item['records']): Item => ({ file, line: origin.line, capturedAt, stream, records });
    arbiter.expire(origin.capturedAt);
    if (sequence === 0) for (const read of reads) deliver(itemOf(read));
    else if (decoded.feed === 'cqs' && this.#survey.countsBlocks) {
      arbiter.offer(
        sequence,
        itemOf(() => reads.flatMap((read) => read())),
      );
    } else if (reads.length === 0) {
      arbiter.announce(
        sequence,
        itemOf(() => []),
      );
    } else for (const [index, read] of reads.entries()) arbiter.offer(sequence + index, itemOf(read));
  }

  #channelOf({ stream, name }: Datagram): Channel | undefined {
    const key = this.#survey.channels.get(stream);
    if (key === undefined) return undefined;
    const channel = this.#channels.get(key) ?? this.#newChannel(name);
    this.#channels.set(key, channel);
    return channel;
  }

  #newChannel(name: string): Channel {
    let place = 0n;
    let time: Nanos | undefined;
    const keep = (record: FileRecord, { capturedAt }: Item): void => {
      time = record.time;
      if (time !== undefined && time > place) place = time;
      if (place > (this.#time ?? 0n)) this.#time = place;
      this.#pending.push({ record, place, capturedAt });
    };
    const deliver = (item: Item): void => {
      for (const record of item.records()) keep(record, item);
    };
    const arbiter = new Arbiter<Item>({
      deliver,
      repeat: ({ file }) => file.count('repeats'),
      // Among other channels, a quiet one's last time may be long past.
      gap: (text, item) =>
        keep(gapAt(item, this.#isOneChannel ? time : undefined, 'sequence', `${name} ${text}.`), item),
    });
    return { arbiter, deliver, unit: new Unit(this.#breaks), line: new SipLine() };
  }

  #sort(): void {
    if (!this.#isOneChannel) this.#pending.sort((a, b) => (a.place < b.place ? -1 : a.place > b.place ? 1 : 0));
  }
}

function gapAt(
  { file, line, capturedAt }: Captured,
  time: Nanos | undefined,
  gap: GapRecord['gap'],
  text: string,
): GapRecord {
  return { kind: 'gap', file: file.name, line, time: time ?? capturedAt, gap, text };
}
