import { checksum, SOH } from '../../protocol/fix/message.ts';

// From the pieces of a message, as a log spells and wraps them, to its text on the wire.

const DECLARED_LENGTH = new RegExp(`^8=[^${SOH}]+${SOH}9=(\\d+)${SOH}`);
const SHORT_CHECKSUM = new RegExp(`${SOH}10=\\d*${SOH}$`);

const trailers = new Map<string, RegExp>();

/** Just past the CheckSum, which may itself be wrapped; 0 if there is none yet. */
export function endOf(text: string, delimiter: string): number {
  let trailer = trailers.get(delimiter);
  if (!trailer) {
    const characters = [...`${delimiter}10=`].map((each) => `\\u{${each.codePointAt(0)?.toString(16)}}`);
    trailer = new RegExp([...characters, '\\d', '\\d', '\\d'].join('\\s{0,40}'), 'u');
    if (trailers.size < 100) trailers.set(delimiter, trailer);
  }
  const match = trailer.exec(text);
  return match ? match.index + match[0].length : 0;
}

/** Spaces at a wrap may be the message's own or the log's indentation. Its length and CheckSum tell which. */
export function join(pieces: readonly string[], delimiter: string): { text: string; intact: boolean } {
  const ways = pieces.length === 1 ? [pieces] : [pieces, pieces.map((piece) => piece.trim().replace(/\\$/, ''))];
  const texts = ways.map((way) => withSoh(way.join(''), delimiter));
  const intact = texts.find(isIntact);
  return { text: intact ?? (texts.at(-1) as string), intact: intact !== undefined };
}

// A bar that no tag follows is part of a value.
function withSoh(text: string, delimiter: string): string {
  if (delimiter === SOH) return text;
  return text.replaceAll(delimiter, (_, at: number) =>
    /^(\d+=|$)/.test(text.slice(at + delimiter.length, at + delimiter.length + 10)) ? SOH : delimiter,
  );
}

function isIntact(text: string): boolean {
  const body = text.slice(0, -'10=000'.length);
  return lengthAgrees(body) && checksum(Buffer.from(body)) === text.slice(-3);
}

function lengthAgrees(body: string): boolean {
  const [opening = '', length] = DECLARED_LENGTH.exec(body) ?? [];
  return Buffer.byteLength(body) - opening.length === Number(length);
}

/** The text of a message that has no proper CheckSum, or nothing if it shows itself to be cut short. */
export function withoutCheckSum(piece: string, delimiter: string): string {
  const text = withSoh(piece.trimEnd(), delimiter);
  const body = text.endsWith(SOH) ? text : text + SOH;
  return !DECLARED_LENGTH.test(body) || lengthAgrees(body) || SHORT_CHECKSUM.test(body) ? body : '';
}
