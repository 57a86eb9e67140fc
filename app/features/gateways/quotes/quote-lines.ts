import type { QuoteCommand } from '../../../../engine/commands.ts';
import { quoteSchema } from '../../../protocol/command-schema.ts';
import { broken, type Cut } from '../../../protocol/framing.ts';
import { LIMITS } from '../../../protocol/limits.ts';

/** Cuts one line of the quote socket. A blank line gives no frame. */
export function cutQuote(bytes: Buffer): Cut<QuoteCommand> {
  const end = bytes.indexOf('\n');
  if ((end < 0 ? bytes.length : end) > LIMITS.messageBytes)
    return broken(`A line is longer than ${LIMITS.messageBytes} bytes.`);
  if (end < 0) return undefined;
  const line = bytes.subarray(0, end);
  const used = end + 1;
  const text = line.toString().trim();
  if (text === '') return { used };
  // A web page can make a browser post to a local port, and the body must never be taken for quotes.
  if (/ HTTP\/\d(\.\d)?$/.test(text)) return broken('This is not a web server.');
  const quote = readQuote(text);
  if (typeof quote === 'string') return { used, frame: { kind: 'garbled', why: quote, bytes: line } };
  return { used, frame: { kind: 'message', message: quote, bytes: line } };
}

function readQuote(text: string): QuoteCommand | string {
  let json: unknown;
  try {
    json = JSON.parse(text, asInSessionFiles);
  } catch {
    return 'The line is not JSON.';
  }
  const { data, error } = quoteSchema.safeParse(json);
  const issue = error?.issues[0];
  return data ?? `The line is not a quote: ${[...(issue?.path ?? []), issue?.message].join(': ')}`;
}

/** A price may be a JSON number, and a null side is no quote. */
function asInSessionFiles(_key: string, value: unknown): unknown {
  return typeof value === 'number' ? String(value) : (value ?? undefined);
}
