import { FixMessage } from '../../protocol/fix/message.ts';
import { LIMITS } from '../../protocol/limits.ts';
import { MAX_LINE_LENGTH } from '../common/limits.ts';
import { detach } from '../input/lines.ts';
import { MESSAGE_START, OWN_REMARK, sessionLineIn } from './patterns.ts';
import { endOf, join, withoutCheckSum } from './pieces.ts';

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
    return open ? [scraped(open, withoutCheckSum(open.pieces[0] ?? '', open.delimiter), true)] : [];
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
    // On its first line, the message's own start is not another's.
    const own = before === '' ? 1 : 0;
    const next = own + text.slice(own).search(MESSAGE_START);
    const hasNext = next >= own;
    const end = endOf(before + text.slice(0, hasNext ? next + LIMITS.messageBytes : undefined), open.delimiter);
    const length = end - before.length;
    const joined = end > 0 ? join([...open.pieces, text.slice(0, length)], open.delimiter) : undefined;
    // What looks like the start of another may be only text in a field, and the CheckSum tells.
    if (joined && (!hasNext || next >= length || joined.intact)) {
      this.#open = undefined;
      found.push(scraped(open, joined.text, joined.intact));
      return text.slice(length);
    }
    open.pieces.push(hasNext ? text.slice(0, next) : text);
    if (hasNext || open.pieces.length > MAX_WRAPS || before.length > MAX_LINE_LENGTH) found.push(...this.end());
    return hasNext ? text.slice(next) : '';
  }
}

function scraped({ line, prefix }: Open, text: string, intact: boolean): Scraped {
  const fields = FixMessage.parse(text)?.fields.map(([tag, value]) => [tag, detach(value)] as const);
  const message = new FixMessage(fields ?? []);
  return message.type ? { kind: 'message', line, prefix, message, intact } : { kind: 'damaged', line, prefix };
}

/** Some loggers repeat their prefix, with a later time, on each line of a wrapped message. */
function withoutPrefix(text: string, prefix: string): string {
  const shape = (piece: string): string => piece.replace(/\d/g, '0');
  const repeats = prefix.length > 3 && shape(text.slice(0, prefix.length)) === shape(prefix);
  return repeats && !MESSAGE_START.test(text) ? text.slice(prefix.length) : text;
}
