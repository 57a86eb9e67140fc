import { broken, type Cut } from '../framing.ts';
import { LIMITS } from '../limits.ts';
import { checksum, FixMessage, SOH } from './message.ts';
import { TAG } from './tags.ts';

const START = '8=FIX';
const TRAILER = `${SOH}10=`;
const OPENING = new RegExp(`^8=[^${SOH}]+${SOH}9=(\\d+)${SOH}`);
const OPENING_BYTES = 40;

const tooLong = (): Cut<never> => broken(`A message is longer than ${LIMITS.messageBytes} bytes.`);

/** Cuts one FIX message by its BodyLength, counted in bytes. */
export function cutFix(bytes: Buffer): Cut<FixMessage> {
  const start = bytes.indexOf(START);
  if (start > 0) return garbled(bytes, start, 'Bytes outside any message');
  if (start < 0) {
    // The last few may begin a message that the next read completes.
    const junk = bytes.length - START.length;
    return junk < OPENING_BYTES ? undefined : garbled(bytes, junk, 'Bytes outside any message');
  }

  const head = bytes.toString('latin1', 0, OPENING_BYTES);
  const opening = OPENING.exec(head);
  if (!opening) {
    const incomplete = head.length < OPENING_BYTES && head.split(SOH).length < 3;
    return incomplete ? undefined : garbled(bytes, START.length, 'BodyLength is not the second field');
  }
  const bodyEnd = opening[0].length + Number(opening[1]);
  if (bodyEnd > LIMITS.messageBytes) return tooLong();

  // A wrong BodyLength costs everything up to the next CheckSum after it.
  const trailer = bytes.indexOf(TRAILER, bodyEnd - 1);
  const end = trailer < 0 ? 0 : bytes.indexOf(SOH, trailer + 1) + 1;
  if ((end || bytes.length) > LIMITS.messageBytes) return tooLong();
  if (end === 0) return undefined;
  if (trailer !== bodyEnd - 1) return garbled(bytes, end, 'BodyLength is wrong');

  const message = FixMessage.parse(bytes.toString('latin1', 0, end));
  if (!message) return garbled(bytes, end, 'A field is not tag=value');
  if (message.fields[2]?.[0] !== TAG.MsgType) return garbled(bytes, end, 'MsgType is not the third field');
  const [lastTag, sum] = message.fields.at(-1) ?? [];
  if (lastTag !== TAG.CheckSum || sum !== checksum(bytes.subarray(0, bodyEnd))) {
    return garbled(bytes, end, 'CheckSum is wrong');
  }
  return { frame: { kind: 'message', message, bytes: bytes.subarray(0, end) }, used: end };
}

function garbled(bytes: Buffer, used: number, why: string): Cut<never> {
  return { frame: { kind: 'garbled', why, bytes: bytes.subarray(0, used) }, used };
}
