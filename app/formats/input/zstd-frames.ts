const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const RUN_BLOCK = 1;

/** The bytes that must be seen to tell how long each kind of piece is. */
const HEADER_BYTES = { frame: 8, block: 3 };

/** pzstd begins with a frame to skip. */
export function isZstd(head: Buffer): boolean {
  if (head.length < 4) return false;
  const magic = head.readUInt32LE(0);
  return magic === FRAME_MAGIC || (magic >>> 4 === SKIPPABLE_MAGIC && head.toString('latin1', 8, 11) !== 'DBZ');
}

/**
 * Cuts Zstandard data so that no chunk runs past the end of a frame. Node's decoder silently drops the rest of such a
 * chunk, and a file that was written in parts or in parallel has many frames.
 */
export async function* cutAtFrames(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let next: keyof typeof HEADER_BYTES = 'frame';
  let checksumBytes = 0;
  /** Of the header or block that is being passed. */
  let left = 0;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let [from, at] = [0, 0];
    for (;;) {
      const passed = Math.min(left, bytes.length - at);
      at += passed;
      left -= passed;
      if (left > 0 || at + HEADER_BYTES[next] > bytes.length) break;
      if (next === 'block') {
        const header = bytes.readUIntLE(at, 3);
        left = 3 + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3) + (header & 1 ? checksumBytes : 0);
        if (header & 1) next = 'frame';
        continue;
      }
      if (at > from) yield bytes.subarray(from, at);
      from = at;
      if (bytes.readUInt32LE(at) >>> 4 === SKIPPABLE_MAGIC) left = 8 + bytes.readUInt32LE(at + 4);
      else if (bytes.readUInt32LE(at) !== FRAME_MAGIC) throw new Error('what follows a frame is no frame');
      else
        [next, left, checksumBytes] = ['block', frameHeaderBytes(bytes.readUInt8(at + 4)), bytes.readUInt8(at + 4) & 4];
    }
    if (at > from) yield bytes.subarray(from, at);
    rest = bytes.subarray(at);
  }
  if (rest.length > 0 || left > 0 || next === 'block') throw new Error('unexpected end of file');
}

/** RFC 8878, 3.1.1.1. */
function frameHeaderBytes(descriptor: number): number {
  const isSingleSegment = (descriptor & 0x20) !== 0;
  const contentSize = descriptor >> 6 ? 1 << (descriptor >> 6) : Number(isSingleSegment);
  return 5 + Number(!isSingleSegment) + ((1 << (descriptor & 3)) >> 1) + contentSize;
}
