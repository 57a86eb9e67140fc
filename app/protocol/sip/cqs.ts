import { Refusal } from '../../runtime/refusal.ts';
import { NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';
import { type BestSide, NO_SIDE, SipFields, type SipMessage, type SipPacket, type SipSide } from './message.ts';

// The Consolidated Quotation System's binary output, up to version 2.10.

const BLOCK_HEADER_BYTES = 20;
const CHECKSUM_AT = 18;
const MESSAGE_HEADER_BYTES = 26;
const SHORT_APPENDAGE_BYTES = 5;
const LONG_APPENDAGE_BYTES = 18;
/** The National BBO Indicators that bring each appendage. */
const APPENDED = { bid: { short: 'PRTV', long: 'QSUW' }, ask: { short: 'CHMT', long: 'DINU' } } as const;
/** Those of a Short Quote with five characters of symbol, with each set of appendages. Some tables give it eleven. */
const SHORT_SYMBOL_LENGTHS = [41, 46, 51, 59, 77];

/** The letter of the SIAC feed whose block this is: `Q` for CQS, `T` for CTS or `O` for OPRA. */
export function siacFeedOf(payload: Buffer): string | undefined {
  if (payload.length < BLOCK_HEADER_BYTES) return undefined;
  const padding = payload.length - payload.readUInt16BE(1);
  return padding === 0 || padding === 1 ? /^([QTO])[OV ]/.exec(payload.toString('latin1', 3, 5))?.[1] : undefined;
}

/** Reads a block that `siacFeedOf` knows as CQS's. A damaged one is a `Refusal`. */
export function decodeCqs(block: Buffer): SipPacket {
  checkSum(block);
  const time = BigInt(block.readUInt32BE(10)) * NANOS_PER_SECOND + BigInt(block.readUInt32BE(14));
  const messages: SipMessage[] = [];
  for (let at = BLOCK_HEADER_BYTES; messages.length < block.readUInt8(9); ) {
    const length = at + 2 <= block.length ? block.readUInt16BE(at) : 0;
    if (length < MESSAGE_HEADER_BYTES || at + length > block.length) {
      throw new Refusal(`The CQS message at byte ${at} of its block gives an impossible length, ${length}.`);
    }
    messages.push(decodeMessage(new SipFields(block.subarray(at, at + length)), time));
    at += length;
  }
  // Line Integrity repeats the number of the block before it.
  if (block.toString('latin1', 22, 24) === 'CT') return { sequence: 0, messages: [] };
  return { sequence: block.readUInt32BE(5), messages };
}

function checkSum(block: Buffer): void {
  const stated = block.readUInt16BE(CHECKSUM_AT);
  let sum = -(stated >> 8) - (stated & 0xff);
  for (const byte of block) sum += byte;
  // Tools that rewrite a capture leave it zero.
  if (stated !== 0 && stated !== (sum & 0xffff)) throw new Refusal('A CQS block fails its checksum.');
}

function decodeMessage(fields: SipFields, time: Nanos): SipMessage {
  const code = fields.letter(2) + fields.letter(3);
  if (code === 'QQ') return shortQuote(fields, time);
  if (code === 'QL' || code === 'QS') return longQuote(fields, time, code === 'QS');
  return code.startsWith('Q') && code !== 'QA' ? { type: 'unknown', time, code } : { type: 'other', time };
}

/** A regular quote with no retail interest. */
function shortQuote(fields: SipFields, time: Nanos): SipMessage {
  const width = SHORT_SYMBOL_LENGTHS.includes(fields.length) ? 5 : 11;
  const at = MESSAGE_HEADER_BYTES + width;
  fields.require(at + 10);
  const [bid, ask] = [fields.shortSide(at, 'R'), fields.shortSide(at + 4, 'R')];
  const quote = { plan: 'cta', symbol: fields.symbol(26, width), venue: fields.letter(4), bid, ask } as const;
  return { type: 'quote', time, quote, best: appendages(fields, at + 9) };
}

/** A Special Long Quote is a market maker's on FINRA's facility, followed by the best there, which is what counts. */
function longQuote(fields: SipFields, time: Nanos, isSpecial: boolean): SipMessage {
  const indicatorAt = isSpecial ? 119 : 86;
  fields.require(indicatorAt + 1);
  const venue = fields.letter(4);
  const finraBest = venue === 'D' && !isSpecial ? fields.letter(71) : '';
  if (finraBest === 'A') return { type: 'other', time };
  const side = (own: number, finra: number): SipSide => {
    if (isSpecial) return fields.longSide(finra + 1, fields.letter(finra));
    return finraBest === 'B' ? NO_SIDE : fields.longSide(own, fields.letter(38));
  };
  const quote = {
    plan: 'cta',
    symbol: fields.symbol(26, 11),
    venue,
    bid: side(40, 71),
    ask: side(52, 88),
    securityStatus: fields.letter(39),
    retail: fields.letter(64),
    isIneligible: fields.letter(65) !== '',
    beyondBand: isSpecial ? '' : fields.letter(84),
  } as const;
  return { type: 'quote', time, quote, best: appendages(fields, indicatorAt) };
}

function appendages(fields: SipFields, indicatorAt: number): BestSide[] {
  const indicator = fields.letter(indicatorAt) || ' ';
  const best: BestSide[] = [];
  let at = indicatorAt + 1;
  for (const side of ['bid', 'ask'] as const) {
    const isLong = APPENDED[side].long.includes(indicator);
    if (!isLong && !APPENDED[side].short.includes(indicator)) continue;
    const end = at + (isLong ? LONG_APPENDAGE_BYTES : SHORT_APPENDAGE_BYTES);
    fields.require(end);
    const quoted = isLong ? fields.longSide(at + 2, fields.letter(at + 1)) : fields.shortSide(at + 1, 'R');
    best.push({ side, venue: fields.letter(at), ...quoted });
    at = end;
  }
  return best;
}
