import { encode, type FixMessage, innerFields, SOH } from '../../../protocol/fix/message.ts';
import { MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import type { LoggedMessage } from '../session/store.ts';

const NAMES = new Map<string, string>(
  Object.entries(MSG_TYPE).map(([name, type]) => [type, name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')]),
);

const SECURE_DATA = 91;
const NEW_PASSWORD = 925;
const SECRETS: readonly number[] = [TAG.RawData, TAG.Password, SECURE_DATA, NEW_PASSWORD];
const FROM_A_SECRET = new RegExp(`(?<!\\d)(${SECRETS.join('|')})=.*`, 's');
const MASK = '***';

export function nameOf(type: string): string {
  return NAMES.get(type) ?? `MsgType ${type}`;
}

/** A received message as the log keeps it: well formed still, but with no password. */
export function logEntry(message: FixMessage, bytes: Buffer, note?: string): LoggedMessage {
  const seq = Number.isSafeInteger(message.seq) ? message.seq : undefined;
  const secret = SECRETS.some((tag) => message.get(tag) !== undefined);
  return { type: nameOf(message.type), seq, bytes: secret ? masked(message) : bytes, note };
}

/** Nobody can say where a field of garbled bytes ends, so all that follows the start of a password is left out. */
export function garbledEntry(bytes: Buffer, note: string): LoggedMessage {
  const kept = bytes.toString('latin1', 0, 1024).replace(FROM_A_SECRET, `$1=${MASK}${SOH}`);
  return { type: 'Garbled', bytes: Buffer.from(kept, 'latin1'), note };
}

function masked(message: FixMessage): Buffer {
  const fields = innerFields(message).map(([tag, value]) => {
    if (tag === TAG.RawDataLength || tag === SECURE_DATA - 1) return [tag, String(MASK.length)] as const;
    return [tag, SECRETS.includes(tag) ? MASK : value] as const;
  });
  return encode(fields, message.get(TAG.BeginString));
}
