import { pipeline } from 'node:stream';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { describeBytes, MAX_PACKING_RATIO, MAX_UNPACKED_BYTES, RATIO_GRACE_BYTES } from '../common/limits.ts';
import type { InputFile } from './file.ts';
import { cutAtFrames } from './zstd-frames.ts';

const UNPACKERS = { gzip: 'createGunzip', zstd: 'createZstdDecompress', deflate: 'createInflateRaw' } as const;

/** Unpacks as a stream, and refuses a bomb as soon as it shows. Sizes that the file declares are not trusted. */
export async function* unpack(
  file: InputFile,
  packing: keyof typeof UNPACKERS,
  packed: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer> {
  const zlib = await import('node:zlib');
  const unpacker = zlib[UNPACKERS[packing]]({ chunkSize: 64 * 1024 });
  // A failure also destroys the unpacker, so the loop below hears of it.
  pipeline(packing === 'zstd' ? cutAtFrames(packed) : packed, unpacker, () => {});
  let size = 0;
  try {
    for await (const chunk of unpacker) {
      size += chunk.length;
      if (size > MAX_UNPACKED_BYTES) {
        throw file.refusal(undefined, `it unpacks past the limit of ${describeBytes(MAX_UNPACKED_BYTES)}. Split it.`);
      }
      if (size > RATIO_GRACE_BYTES && size > Math.min(unpacker.bytesWritten, file.size) * MAX_PACKING_RATIO) {
        const cause = `it unpacks past the limit of ${MAX_PACKING_RATIO} times its packed size`;
        throw file.refusal(undefined, `${cause}. If you trust it, unpack it first, or save a workbook as CSV.`);
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw file.refusal(undefined, `its ${packing} data is damaged or cut short (${messageOf(error)}). Copy it again.`);
  }
}
