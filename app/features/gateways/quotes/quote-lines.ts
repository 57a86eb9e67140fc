import { z } from 'zod';
import { quoteSchema, symbolSchema } from '../../../protocol/command-schema.ts';
import { broken, type Cut } from '../../../protocol/framing.ts';
import { LIMITS } from '../../../protocol/limits.ts';

const lineSchema = z.discriminatedUnion(
  'type',
  [
    quoteSchema,
    // What the listing market and the processors announce. The tick, lot and eligibility are the exchange's own.
    symbolSchema.omit({ tick: true, roundLot: true, eligible: true, stale: true }),
    z.strictObject({ type: z.literal('heartbeat') }),
    z.strictObject({ type: z.literal('login'), token: z.string() }),
  ],
  'expected quote, symbol, heartbeat or login',
);

export type QuoteLine = z.infer<typeof lineSchema>;

/** Cuts one line of the quote socket. A blank line gives no frame. */
export function cutLine(bytes: Buffer): Cut<QuoteLine> {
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
  const message = readLine(text);
  if (typeof message === 'string') return { used, frame: { kind: 'garbled', why: message, bytes: line } };
  return { used, frame: { kind: 'message', message, bytes: line } };
}

function readLine(text: string): QuoteLine | string {
  let json: unknown;
  try {
    json = JSON.parse(text, asInSessionFiles);
  } catch {
    return 'The line is not JSON.';
  }
  const { data, error } = lineSchema.safeParse(json);
  const issue = error?.issues[0];
  return data ?? `The line is not a quote or a symbol's status: ${[...(issue?.path ?? []), issue?.message].join(': ')}`;
}

/** A price may be a JSON number, and a side that is null or zero is no quote. */
function asInSessionFiles(key: string, value: unknown): unknown {
  if ((key === 'bid' || key === 'ask') && /^0+(\.0*)?$/.test(String(value))) return undefined;
  return typeof value === 'number' ? String(value) : (value ?? undefined);
}
