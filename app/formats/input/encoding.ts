import { isAscii, isUtf8 } from 'node:buffer';
import { Refusal } from '../../runtime/refusal.ts';
import { type InputFile, quoted } from './file.ts';

const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** The file's content as UTF-8, where a mark, its NUL bytes or a hint shows it to be something else. */
export async function* utf8Chunks(file: InputFile): AsyncGenerator<Buffer> {
  const encoding = await otherEncoding(file);
  if (encoding === undefined) return yield* file.chunks();
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    throw new Refusal(`${quoted(encoding)} is not a known encoding. Try one such as windows-1252, gbk or shift_jis.`);
  }
  const decoder = iconv.getDecoder(encoding);
  // A chunk may end between the halves of a surrogate pair.
  const encoder = iconv.getEncoder('utf-8');
  for await (const chunk of file.chunks()) yield encoder.write(decoder.write(chunk));
  yield encoder.write(decoder.end() ?? '');
}

/** `undefined` for UTF-8. */
export async function otherEncoding(file: InputFile): Promise<string | undefined> {
  const encoding = markedEncoding(await file.head(256)) ?? file.options.encoding ?? 'utf-8';
  return /^utf-?8$/i.test(encoding) ? undefined : encoding;
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const pairs = Math.min(head.length, 256) >> 1;
  const nuls = (first: number): number =>
    head.subarray(0, 2 * pairs).filter((byte, at) => at % 2 === first && !byte).length;
  if (nuls(1) > pairs / 2 && nuls(0) < pairs / 8) return 'utf-16le';
  if (nuls(0) > pairs / 2 && nuls(1) < pairs / 8) return 'utf-16be';
  return undefined;
}

/** `strict` refuses text whose code page is in doubt. `loose` is for logs, and for a first look at a file. */
export type Care = 'strict' | 'loose';

// Western words have an accent or two among plain letters. These are runs of high bytes, the lead bytes of Japanese,
// bytes that Windows-1252 lacks, and UTF-8 mixed in.
const NOT_WESTERN = /[\xA1-\xFF]{4}|(?:[\x82\x83\x88-\x90].){2}|[\x81\x8D\x8F\x90\x9D]|[\xC2\xC3][\xA1-\xBF]/;
const LINE_END = /\r\n|\r|\n/;

/** Decodes whole lines. A line that is not UTF-8 is taken for Windows-1252, if it looks like a Western language. */
export async function decodeLines(file: InputFile, bytes: Buffer, first: number, care: Care): Promise<string[]> {
  if (isAscii(bytes)) return split(bytes.toString('latin1'));
  // Files joined end to end have a byte-order mark in the middle too.
  if (isUtf8(bytes)) return split(bytes.toString('utf8').replaceAll('\uFEFF', ''));
  const { default: iconv } = await import('iconv-lite');
  return split(bytes.toString('latin1').replaceAll('\xEF\xBB\xBF', '')).map((raw, index) => {
    const line = Buffer.from(raw, 'latin1');
    if (isUtf8(line)) return line.toString('utf8');
    if (care === 'strict') {
      const advice = 'Name its code page with --encoding, or save it as UTF-8.';
      if (NOT_WESTERN.test(raw)) {
        throw file.refusal(first + index, `the text is not UTF-8, and its encoding cannot be told. ${advice}`);
      }
      file.warn(first + index, `the text is not UTF-8 and is read as Windows-1252. Is that wrong? ${advice}`);
    }
    return iconv.decode(line, 'windows-1252');
  });
}

function split(text: string): string[] {
  const lines = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}
