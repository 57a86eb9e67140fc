import { isUtf8 } from 'node:buffer';
import { DATA_AFTER_LENGTH, TAG } from './tags.ts';

export const SOH = '\x01';

/** A value read from a socket has a character a byte, so that it can be sent back exactly as it came. */
export type Field = readonly [tag: number, value: string];

const TAG_NUMBER = /^-?\d{1,9}$/;

/** A message's fields in the order they came, repeats included. */
export class FixMessage {
  readonly fields: readonly Field[];
  readonly #first = new Map<number, string>();

  constructor(fields: readonly Field[]) {
    this.fields = fields;
    for (const [tag, value] of fields) if (!this.#first.has(tag)) this.#first.set(tag, value);
  }

  /** Splits `tag=value` pairs; `undefined` if the text is anything else. The last delimiter may be missing. */
  static parse(text: string, delimiter: string = SOH): FixMessage | undefined {
    const fields: Field[] = [];
    for (let at = 0; at < text.length; ) {
      const equals = text.indexOf('=', at);
      const tagText = text.slice(at, equals);
      if (equals < 0 || !TAG_NUMBER.test(tagText)) return undefined;
      const tag = Number(tagText);
      // A data field may hold the delimiter, so the field before it gives its length.
      const before = fields.at(-1);
      const length = before && DATA_AFTER_LENGTH.get(before[0]) === tag ? Number(before[1]) : 0;
      const found = text.indexOf(delimiter, equals + 1 + Math.max(length || 0, 0));
      const end = found < 0 ? text.length : found;
      fields.push([tag, text.slice(equals + 1, end)]);
      at = end + delimiter.length;
    }
    return new FixMessage(fields);
  }

  get type(): string {
    return this.get(TAG.MsgType) ?? '';
  }

  get seq(): number {
    return Number(this.get(TAG.MsgSeqNum));
  }

  get(tag: number): string | undefined {
    return this.#first.get(tag);
  }

  /** The value as a person would read it. */
  text(tag: number): string | undefined {
    const value = this.get(tag);
    return value && readable(value);
  }

  flag(tag: number): boolean {
    return this.get(tag) === 'Y';
  }
}

/** Bytes held a character each, read as UTF-8 where they are that, and otherwise left as Latin-1. */
export function readable(value: string): string {
  if (!/[\x80-\xff]/.test(value) || /[\u0100-\uffff]/.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

/** Text as a field's value: its bytes, in UTF-8 unless told otherwise, with nothing that could end the field. */
export function wireText(text: string, charset?: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return Buffer.from(text.replaceAll(SOH, ' '), charset === 'latin1' ? charset : 'utf8').toString('latin1');
}

export function checksum(bytes: Uint8Array): string {
  let sum = 0;
  for (const byte of bytes) sum += byte;
  return String(sum % 256).padStart(3, '0');
}

/** Wraps fields, MsgType first, in BeginString, BodyLength and CheckSum. */
export function encode(fields: readonly Field[], beginString = 'FIX.4.2'): Buffer {
  let body = '';
  for (const [tag, value] of fields) body += `${tag}=${value}${SOH}`;
  const bytes = Buffer.from(`8=${beginString}${SOH}9=${body.length}${SOH}${body}10=000${SOH}`, 'latin1');
  bytes.write(checksum(bytes.subarray(0, -7)), bytes.length - 4, 'latin1');
  return bytes;
}

/** The fields between BodyLength and CheckSum, which `encode` takes. */
export function innerFields(message: FixMessage): Field[] {
  return message.fields.filter(([tag]) => tag !== TAG.BeginString && tag !== TAG.BodyLength && tag !== TAG.CheckSum);
}
