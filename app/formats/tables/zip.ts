import type { InputFile } from '../input/file.ts';
import { unpack } from '../input/unpack.ts';

/** A zip file's parts by lower-case name. Each streams from its place in the file, so none is held whole. */
export type Parts = ReadonlyMap<string, () => AsyncIterable<Buffer>>;

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const MAX_END_BYTES = 22 + 0xffff;
const MAX_DIRECTORY_BYTES = 2 ** 23;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const STORED = 0;

export async function readZip(file: InputFile): Promise<Parts> {
  const damaged = (): Error => file.refusal(undefined, 'the workbook is damaged or cut short. Save it again.');
  const read = async (start: number, length: number): Promise<Buffer> => {
    if (start + length > file.size || length > MAX_DIRECTORY_BYTES) throw damaged();
    return Buffer.concat(await Array.fromAsync(file.stored(start, start + length)));
  };
  const tailLength = Math.min(file.size, MAX_END_BYTES);
  const tail = await read(file.size - tailLength, tailLength);
  const end = tail.lastIndexOf(END_SIGNATURE);
  if (end < 0 || end + 22 > tail.length) throw damaged();
  const directory = await read(tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));

  const parts = new Map<string, () => AsyncIterable<Buffer>>();
  for (let rest = directory; rest.length >= ENTRY_BYTES; ) {
    const entry = rest;
    const nameEnd = ENTRY_BYTES + entry.readUInt16LE(28);
    parts.set(entry.toString('utf8', ENTRY_BYTES, nameEnd).toLowerCase(), async function* () {
      const at = entry.readUInt32LE(42);
      const header = await read(at, LOCAL_HEADER_BYTES);
      const start = at + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
      const packed = file.stored(start, Math.min(file.size, start + entry.readUInt32LE(20)));
      yield* entry.readUInt16LE(10) === STORED ? packed : unpack(file, 'deflate', packed);
    });
    rest = entry.subarray(nameEnd + entry.readUInt16LE(30) + entry.readUInt16LE(32));
  }
  return parts;
}
