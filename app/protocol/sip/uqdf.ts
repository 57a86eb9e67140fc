import { Refusal } from '../../runtime/refusal.ts';
import { type BestSide, NO_SIDE, SipFields, type SipMessage, type SipPacket } from './message.ts';

// The UTP Quote Data Feed's binary output, up to version 3.0, in MoldUDP64 packets.

const MOLD_HEADER_BYTES = 20;
const END_OF_SESSION = 0xffff;
const MESSAGE_HEADER_BYTES = 29;

/** The quotes that hold a venue's protected bid and offer, and where an NBBO appendage would begin in each. */
const QUOTE_FORMS = new Map([
  ['QE', { isLong: false, length: 48 }],
  ['QC', { isLong: false, length: 52 }],
  ['QF', { isLong: true, length: 79 }],
  ['QD', { isLong: true, length: 83 }],
]);
/** Odd lots, and one market maker's quote on FINRA's facility. */
const UNPROTECTED_FORMS = ['QA', 'QB', 'QM'];

export interface MoldPacket {
  /** Of the first message or, if there is none, of the next to come. */
  readonly sequence: number;
  readonly bodies: readonly Buffer[];
}

/** `undefined` unless the payload is exactly a MoldUDP64 packet. */
export function splitMold(payload: Buffer): MoldPacket | undefined {
  if (payload.length < MOLD_HEADER_BYTES || payload.readUInt16BE(10) !== 0) return undefined;
  const count = payload.readUInt16BE(18) % END_OF_SESSION;
  const bodies: Buffer[] = [];
  let at = MOLD_HEADER_BYTES;
  while (bodies.length < count && at + 2 <= payload.length) {
    const end = at + 2 + payload.readUInt16BE(at);
    bodies.push(payload.subarray(at + 2, end));
    at = end;
  }
  return at === payload.length && bodies.length === count ? { sequence: payload.readUIntBE(12, 6), bodies } : undefined;
}

/** Which other feed the packet is of, if it is not UQDF's. */
export function otherMoldFeed({ bodies }: MoldPacket): string | undefined {
  const starts = bodies.map((body) => body.toString('latin1', 0, 2));
  if (starts.every((start) => /^\d[QAC]$/.test(start))) return undefined;
  return starts.some((start) => /^\dT$/.test(start)) ? "UTDF, the UTP plan's trades" : 'MoldUDP64, such as Nasdaq ITCH';
}

/** A damaged message is a `Refusal`. */
export function decodeUqdf({ sequence, bodies }: MoldPacket): SipPacket {
  return { sequence, messages: bodies.map(decodeMessage) };
}

function decodeMessage(body: Buffer): SipMessage {
  const fields = new SipFields(body);
  fields.require(MESSAGE_HEADER_BYTES);
  const time = body.readBigUInt64BE(5);
  if (time >> 62n) throw new Refusal('A UQDF message has an impossible time.');
  const code = fields.letter(1) + fields.letter(2);
  const form = QUOTE_FORMS.get(code);
  if (form) {
    fields.require(form.length);
    const at = form.isLong ? 72 : 42;
    const condition = fields.letter(at);
    const quote = {
      plan: 'utp',
      symbol: form.isLong ? fields.symbol(37, 11) : fields.symbol(29, 5),
      venue: fields.letter(3),
      bid: form.isLong ? fields.longSide(48, condition) : fields.shortSide(34, condition),
      ask: form.isLong ? fields.longSide(60, condition) : fields.shortSide(38, condition),
      beyondBand: fields.letter(at + 2),
      retail: fields.letter(at + 3),
    } as const;
    return { type: 'quote', time, quote, best: appendage(fields, fields.letter(at + 4), form.length) };
  }
  if (code === 'AH') {
    fields.require(41);
    const status = fields.letter(40) === 'T' ? 'trading' : 'halted';
    return { type: 'status', time, symbol: fields.symbol(29, 11), status };
  }
  // One venue halts the symbol, and its quote goes.
  if (code === 'AK' && fields.letter(40) === 'H') {
    fields.require(50);
    const [symbol, venue] = [fields.symbol(29, 11), fields.letter(49)];
    return { type: 'quote', time, quote: { plan: 'utp', symbol, venue, bid: NO_SIDE, ask: NO_SIDE }, best: [] };
  }
  if (code === 'CP') return { type: 'wipe-out', time, venue: fields.letter(3) };
  const isUnknown = code.startsWith('Q') && !UNPROTECTED_FORMS.includes(code);
  return isUnknown ? { type: 'unknown', time, code } : { type: 'other', time };
}

function appendage(fields: SipFields, indicator: string, start: number): BestSide[] {
  if (indicator !== '2' && indicator !== '3') return [];
  const width = indicator === '2' ? 5 : 13;
  fields.require(start + 1 + 2 * width);
  return (['bid', 'ask'] as const).map((side, index) => {
    const at = start + 1 + index * width;
    const quoted = indicator === '2' ? fields.shortSide(at + 1, '') : fields.longSide(at + 1, '');
    return { side, venue: fields.letter(at), ...quoted };
  });
}
