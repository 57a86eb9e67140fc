// The gap and spin servers' protocol: unsequenced PITCH units over TCP.
import { messageOf } from '../../runtime/refusal.ts';
import { broken, type Cut } from '../framing.ts';
import { LIMITS } from '../limits.ts';
import { type Codec, codecOf, encodeUnit, type PitchMessage, packUnits, UNIT_HEADER_BYTES } from './codec.ts';
import { FORMS, RECOVERY_FORMS } from './forms.ts';

/** Accepted, not authorised, in use, or no such session. */
export type LoginStatus = 'A' | 'N' | 'B' | 'S';

/** Accepted, out of range, over the day's, minute's or second's quota, too many, no such unit, or unit down. */
export type GapStatus = 'A' | 'O' | 'D' | 'M' | 'S' | 'C' | 'I' | 'U';

export interface Gap {
  readonly unit: number;
  readonly sequence: number;
  readonly count: number;
}

export interface Login {
  readonly subId?: string;
  readonly username?: string;
  readonly password?: string;
}

export type RecoveryMessage =
  | (Login & { readonly type: 'login' })
  | { readonly type: 'login-response'; readonly status: LoginStatus }
  | (Gap & { readonly type: 'gap-request' })
  | (Gap & { readonly type: 'gap-response'; readonly status: GapStatus })
  | { readonly type: 'spin-available' | 'spin-request' | 'spin-finished'; readonly sequence: number }
  /** Accepted, out of range, or already spinning. */
  | {
      readonly type: 'spin-response';
      readonly sequence: number;
      readonly orders: number;
      readonly status: 'A' | 'O' | 'S';
    }
  | PitchMessage;

const codec: Codec<RecoveryMessage> = codecOf([...RECOVERY_FORMS, ...FORMS]);

export const HEARTBEAT: Buffer = encodeUnit(0, 0, []);

export function encodeRecovery(messages: readonly RecoveryMessage[]): Buffer {
  return Buffer.concat(packUnits(0, 0, messages.map(codec.encodeMessage)));
}

/** One unit's messages. A heartbeat has none. */
export function cutRecovery(bytes: Buffer): Cut<readonly RecoveryMessage[]> {
  if (bytes.length < 2) return undefined;
  const used = bytes.readUInt16LE(0);
  if (used < UNIT_HEADER_BYTES || used > LIMITS.messageBytes) return broken(`A unit cannot be ${used} bytes long.`);
  if (bytes.length < used) return undefined;
  const unit = bytes.subarray(0, used);
  try {
    return { frame: { kind: 'message', message: codec.decodeUnit(unit).messages, bytes: unit }, used };
  } catch (error) {
    return broken(messageOf(error));
  }
}
