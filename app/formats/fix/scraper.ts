import { checksum, FixMessage, SOH } from '../../gateways/fix/message.ts';
import { LIMITS } from '../../gateways/limits.ts';
import { detach } from '../input/lines.ts';
import { MAX_LINE_LENGTH } from '../limits.ts';
import { MESSAGE_START, OWN_REMARK, sessionLineIn } from './patterns.ts';

/** What a log holds at a `line`, after the log's own `prefix`. */
export type Scraped = { readonly line: number; readonly prefix: string } & (
  | { readonly kind: 'message'; readonly message: FixMessage; readonly intact: boolean }
  | { readonly kind: 'session'; readonly json: string }
  | { readonly kind: 'damaged' }
);

/** A message whose end has not been seen. */
interface Open {
  readonly line: number;
  readonly prefix: string;
  readonly delimiter: string;
  /** A piece from each of its lines. */
  readonly pieces: string[];
}

const MAX_WRAPS = 500;
const LONGEST_START = 24;
const DECLARED_LENGTH = new RegExp(`^8=[^${SOH}]+${SOH}9=(\\d+)${SOH}`);

/** Finds FIX messages in a log: after any prefix, among other text, several to a line or wrapped over several. */
export class Scraper {
  #open: Open | undefined;
  /** What was left of the last line, in case it wrapped in the middle of `8=FIX`. */
  #tail = '';

  read(text: string, line: number): Scraped[] {
    if (OWN_REMARK.test(text)) return [];
    const session = sessionLineIn(text);
    if (session) return [...this.end(), { kind: 'session', line, prefix: session.time, json: session.json }];
    const found: Scraped[] = [];
    let rest = this.#open ? withoutPrefix(text, this.#open.prefix) : this.#withTail(text);
    this.#tail = '';
    while (rest !== '') rest = this.#open ? this.#extend(this.#open, rest, found) : this.#begin(rest, line);
    return found;
  }

  /** Gives up on the open message. One that lacks only its CheckSum is still whole. */
  end(): Scraped[] {
    const open = this.#open;
    this.#open = undefined;
    if (!open) return [];
    const text = withSoh(open.pieces[0]?.trimEnd() ?? '', open.delimiter);
    const body = text.endsWith(SOH) ? text : text + SOH;
    const whole = !DECLARED_LENGTH.test(body) || lengthAgrees(body);
    return [scraped(open, whole ? body : '', true)];
  }

  #withTail(text: string): string {
    const joined = this.#tail + text.trimStart();
    const start = this.#tail.includes('8') ? MESSAGE_START.exec(joined) : undefined;
    return start === null || (start && start.index < this.#tail.length) ? joined : text;
  }

  #begin(text: string, line: number): string {
    const start = MESSAGE_START.exec(text);
    if (!start) {
      this.#tail = text.slice(-LONGEST_START);
      return '';
    }
    this.#open = { line, prefix: text.slice(0, start.index), delimiter: start[1] as string, pieces: [] };
    return text.slice(start.index);
  }

  /** Adds to the open message as much of `text` as belongs to it, and returns the rest. */
  #extend(open: Open, text: string, found: Scraped[]): string {
    const before = open.pieces.join('');
    const skip = before === '' ? 1 : 0;
    const start = MESSAGE_START.exec(text.slice(skip));
    const end =
      endOf(before + text.slice(0, start ? start.index + LIMITS.messageBytes : undefined), open.delimiter) -
      before.length;
    const next = start && (end <= 0 || start.index + skip < end) ? start : undefined;
    const joined = end > 0 ? join([...open.pieces, text.slice(0, end)], open.delimiter) : undefined;
    // What looks like the start of another may be only text in a field, and the length tells.
    if (joined && (!next || joined.intact)) {
      this.#open = undefined;
      found.push(scraped(open, joined.text, joined.intact));
      return text.slice(end);
    }
    if (!next || before === '') open.pieces.push(next ? text.slice(0, next.index + skip) : text);
    if (next || open.pieces.length > MAX_WRAPS || before.length > MAX_LINE_LENGTH) found.push(...this.end());
    return next ? text.slice(before === '' ? next.index + skip : 0) : '';
  }
}

function scraped({ line, prefix }: Open, text: string, intact: boolean): Scraped {
  const fields = FixMessage.parse(text)?.fields.map(([tag, value]) => [tag, detach(value)] as const);
  const message = new FixMessage(fields ?? []);
  return message.type ? { kind: 'message', line, prefix, message, intact } : { kind: 'damaged', line, prefix };
}

const trailers = new Map<string, RegExp>();

/** Just past the CheckSum, which may itself be wrapped; 0 if there is none yet. */
function endOf(text: string, delimiter: string): number {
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
function join(pieces: readonly string[], delimiter: string): { text: string; intact: boolean } {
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

/** Some loggers repeat their prefix, with a later time, on each line of a wrapped message. */
function withoutPrefix(text: string, prefix: string): string {
  const shape = (piece: string): string => piece.replace(/\d/g, '0');
  const repeats = prefix.length > 3 && shape(text.slice(0, prefix.length)) === shape(prefix);
  return repeats && !MESSAGE_START.test(text) ? text.slice(prefix.length) : text;
}
