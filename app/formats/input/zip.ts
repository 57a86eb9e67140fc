import { crc32 } from 'node:zlib';
import { type InputFile, quoted } from './file.ts';
import { unpack } from './unpack.ts';

/** One file in a zip archive. It streams from its place there, so it is never held whole. */
export interface ZipEntry {
  readonly name: string;
  readonly packedBytes: number;
  /** A wrong checksum is a refusal after the last of them. `onRead` hears how many packed bytes have been read. */
  chunks(onRead?: (bytes: number) => void): AsyncIterable<Buffer>;
}

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const END_BYTES = 22;
const MAX_COMMENT_BYTES = 0xffff;
const MAX_DIRECTORY_BYTES = 2 ** 23;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
/** In a field of 32 bits: the value is in the Zip64 record. */
const OVERFLOW = 0xffffffff;
const STORED = 0;
const PACKINGS: Readonly<Record<number, 'deflate' | 'zstd'>> = { 8: 'deflate', 93: 'zstd' };
const OTHER_METHODS: Readonly<Record<number, string>> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 95: 'xz' };

export function isZip(head: Buffer): boolean {
  return head.toString('hex', 0, 4) === '504b0304';
}

/** By lower-case name. */
export async function readZip(file: InputFile): Promise<Map<string, ZipEntry>> {
  const tailLength = Math.min(file.size, END_BYTES + MAX_COMMENT_BYTES);
  const tail = await read(file, file.size - tailLength, tailLength);
  const end = tail.lastIndexOf(END_SIGNATURE);
  if (end < 0 || end + END_BYTES > tail.length) throw damaged(file);
  const isZip64 = end >= 20 && tail.readUInt32LE(end - 20) === ZIP64_LOCATOR;
  const end64 = isZip64 ? await read(file, uint64(tail, end - 12), 56) : undefined;
  const directory = end64
    ? await read(file, uint64(end64, 48), uint64(end64, 40))
    : await read(file, tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));

  const entries = new Map<string, ZipEntry>();
  let packedBytes = 0;
  for (let rest = directory; rest.length >= ENTRY_BYTES; ) {
    const entry = entryOf(file, rest);
    entries.set(entry.name.toLowerCase(), entry);
    packedBytes += entry.packedBytes;
    rest = rest.subarray(ENTRY_BYTES + rest.readUInt16LE(28) + rest.readUInt16LE(30) + rest.readUInt16LE(32));
  }
  // Entries that share their bytes would multiply the limit on unpacking.
  if (packedBytes > file.size) throw damaged(file);
  return entries;
}

function entryOf(file: InputFile, entry: Buffer): ZipEntry {
  const nameEnd = ENTRY_BYTES + entry.readUInt16LE(28);
  const name = entry.toString('utf8', ENTRY_BYTES, nameEnd);
  const wide = zip64Values(entry.subarray(nameEnd, nameEnd + entry.readUInt16LE(30)));
  const [, packedBytes = 0, at = 0] = [24, 20, 42].map((field) => {
    const value = entry.readUInt32LE(field);
    return value === OVERFLOW ? (wide.shift() ?? value) : value;
  });
  async function* chunks(onRead?: (bytes: number) => void): AsyncGenerator<Buffer> {
    const method = entry.readUInt16LE(10);
    const packing = PACKINGS[method];
    if (entry.readUInt16LE(8) & 1)
      throw file.refusal(undefined, 'it is a zip archive with a password. Unpack it first.');
    if (method !== STORED && !packing) {
      throw file.refusal(
        undefined,
        `it is a zip archive packed with ${OTHER_METHODS[method] ?? `method ${method}`}. Unpack it first.`,
      );
    }
    const header = await read(file, at, LOCAL_HEADER_BYTES);
    const start = at + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
    const packed = counted(file.stored(start, Math.min(file.size, start + packedBytes)), onRead);
    let checksum = 0;
    for await (const chunk of packing ? unpack(file, packing, packed) : packed) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum === entry.readUInt32LE(16)) return;
    throw file.refusal(
      undefined,
      `it is damaged: its part ${quoted(name)} fails its CRC check. Copy or save it again.`,
    );
  }
  return { name, packedBytes, chunks };
}

async function* counted(chunks: AsyncIterable<Buffer>, onRead?: (bytes: number) => void): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    onRead?.(bytes);
    yield chunk;
  }
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const values = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: values.length >> 3 }, (_, index) => uint64(values, 8 * index));
  }
  return [];
}

async function read(file: InputFile, start: number, length: number): Promise<Buffer> {
  if (start + length > file.size || length > MAX_DIRECTORY_BYTES) throw damaged(file);
  return Buffer.concat(await Array.fromAsync(file.stored(start, start + length)));
}

function uint64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

function damaged(file: InputFile): Error {
  return file.refusal(undefined, 'the zip archive or workbook is damaged or cut short. Copy or save it again.');
}
