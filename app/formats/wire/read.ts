import { basename } from 'node:path';
import { BOE_VERSIONS } from '../../protocol/boe/logged.ts';
import { LIMITS } from '../../protocol/limits.ts';
import { inRange } from '../cells/times.ts';
import type { LogBatches } from '../common/log-entry.ts';
import type { OrderLog } from '../input/detected-file.ts';
import { InputFile } from '../input/file.ts';
import { isCapture, readPackets } from '../pitch/pcap.ts';
import { cutPiece } from './cut.ts';
import { MessageStream, type WireLog } from './message-stream.ts';
import { Reassembly } from './reassembly.ts';
import { tcpSegment } from './tcp.ts';

/** How far into a capture order entry is looked for. */
const PACKETS_SEARCHED = 50_000;

/** The file as an order log, if it is a capture with order entry in it or a stream of BOE messages. */
export async function detectWireLog(file: InputFile): Promise<OrderLog | undefined> {
  const head = await file.head(LIMITS.messageBytes);
  // Packets may part a message anywhere, so only reading the messages tells what they hold.
  const log = { file, mayMention: () => Promise.resolve(true) };
  if (cutPiece(head, false)?.kind === 'boe') return { ...log, format: 'boe', entries: () => readBoeStream(file) };
  const format = isCapture(head) && (await orderProtocolIn(file));
  return format ? { ...log, format, entries: () => readOrderCapture(file) } : undefined;
}

export function isWire(head: Buffer): boolean {
  return isCapture(head) || (head.length >= 2 && BOE_VERSIONS.some(({ mark }) => mark === head.readUInt16LE()));
}

/** The entries of a capture or a BOE stream, each message with its original. */
export async function* withOriginals(file: InputFile): LogBatches {
  yield* (isCapture(await file.head(16)) ? readOrderCapture : readBoeStream)(file, true);
}

/** FIX or BOE over TCP, in a pcap or pcapng file. A message's line is the number of the packet that completes it. */
async function* readOrderCapture(file: InputFile, keepsOriginals = false): LogBatches {
  const log: WireLog = { file, entries: [], logins: new Map(), keepsOriginals };
  for await (const _ of reassemble(log)) yield log.entries.splice(0);
}

/** The protocol of a capture's order entry, if it has any. */
async function orderProtocolIn(file: InputFile): Promise<WireLog['protocol']> {
  // A first look warns of nothing.
  const silent = await InputFile.open({ name: file.name, bytes: new Uint8Array() }, {});
  const log: WireLog = { file: silent, entries: [], logins: new Map() };
  for await (const packets of reassemble(log, file)) if (log.protocol || packets > PACKETS_SEARCHED) break;
  return log.protocol;
}

/** One session's BOE messages, end to end as they were on the wire. A message's line is its number. */
async function* readBoeStream(file: InputFile, keepsOriginals = false): LogBatches {
  const log: WireLog = { file, entries: [], logins: new Map(), keepsOriginals };
  const session = basename(file.name).replace(/\..*/, '');
  const stream = new MessageStream(log, { from: session, to: session });
  let line = 0;
  for await (const chunk of file.chunks()) {
    stream.bytes(chunk, { line: line + 1, time: undefined });
    yield log.entries.splice(0).map((entry) => ({ ...entry, line: ++line }));
  }
  stream.end();
  yield log.entries;
}

/** Fills the log's entries, and pauses now and then with the number of packets so far. */
async function* reassemble(log: WireLog, capture = log.file): AsyncGenerator<number> {
  const { file, entries } = log;
  const reassembly = new Reassembly((segment) => new MessageStream(log, segment));
  let [line, time]: [number, bigint?] = [0];
  for await (const { items } of readPackets(capture)) {
    for (const packet of items) {
      line++;
      if (packet && inRange(packet.time)) time = packet.time;
      const segment = packet && tcpSegment(packet);
      if (segment) reassembly.add(segment, { line, time });
      else if (packet) {
        if (file.hasTwoReaders) continue;
        file.count('skipped');
        file.warn(line, 'packets that are not TCP are passed over.');
      } else {
        const text = 'The capture ends in the middle of a packet.';
        entries.push({ kind: 'gap', file: file.name, line, time, gap: 'damage', text });
      }
    }
    yield line;
  }
  reassembly.end();
  yield line;
}
