import { BOE_VERSIONS, type ObservedBoe, observeBoe } from '../../protocol/boe/logged.ts';
import type { BoeVersion } from '../../protocol/boe/message.ts';
import { cutFix } from '../../protocol/fix/framing.ts';
import { FixMessage } from '../../protocol/fix/message.ts';
import { LIMITS } from '../../protocol/limits.ts';

/** What stands at the start of some bytes, and how many of them it takes. */
export type Piece = { readonly used: number } & (
  | { readonly kind: 'fix'; readonly message: FixMessage; readonly intact: boolean }
  | { readonly kind: 'boe'; readonly message: ObservedBoe }
  | { readonly kind: 'other-boe'; readonly code: number }
  | { readonly kind: 'junk' }
);

const FIX_START = Buffer.from('8=FIX');
const FIRST_BYTES = new Set([FIX_START[0], ...BOE_VERSIONS.map(({ mark }) => mark & 0xff)]);
/** No order-entry message is near this long, so bytes that only look like a header are not waited on for long. */
const LONGEST_BOE = 1_024;

/**
 * Cuts a FIX or BOE message, or the bytes before the next that could be one; `undefined` while more are needed.
 * Unless `isInStep`, the bytes may begin anywhere, and only a message that is sound in every way is believed.
 */
export function cutPiece(bytes: Buffer, isInStep: boolean): Piece | undefined {
  if (bytes.length < FIX_START.length) return undefined;
  const version = BOE_VERSIONS.find(({ mark }) => mark === bytes.readUInt16LE());
  const piece = version ? boePiece(version, bytes, isInStep) : FIX_START.compare(bytes, 0, 5) === 0 && fixPiece(bytes);
  if (piece !== false) return piece;
  let used = 1;
  while (used < bytes.length && !FIRST_BYTES.has(bytes[used])) used++;
  return { kind: 'junk', used };
}

function fixPiece(bytes: Buffer): Piece | false | undefined {
  const cut = cutFix(bytes.subarray(0, LIMITS.messageBytes + 1));
  if (!cut) return undefined;
  const { frame, used } = cut;
  if (frame?.kind === 'message') return { kind: 'fix', used, message: frame.message, intact: true };
  const isOne = frame?.kind === 'garbled' && !frame.bytes.includes('\x018=FIX');
  const message = isOne ? FixMessage.parse(frame.bytes.toString('latin1')) : undefined;
  return message?.type ? { kind: 'fix', used, message, intact: false } : false;
}

function boePiece(version: BoeVersion, bytes: Buffer, isInStep: boolean): Piece | false | undefined {
  const used = bytes.readUInt16LE(2) + 2;
  if (used < version.headerBytes || used > (isInStep ? LIMITS.messageBytes : LONGEST_BOE)) return false;
  if (bytes.length < used) return undefined;
  const message = observeBoe(version, bytes.subarray(0, used));
  if (message === 'malformed') return false;
  if (typeof message === 'number') return isInStep && { kind: 'other-boe', used, code: message };
  const isFollowed = bytes.length < used + 2 || bytes.readUInt16LE(used) === version.mark;
  return (isInStep || isFollowed) && { kind: 'boe', used, message };
}
