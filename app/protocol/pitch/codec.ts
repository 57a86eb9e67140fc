import type { Side } from '../../../engine/commands.ts';
import type { RliSide } from '../../../engine/events.ts';
import type { Price } from '../../../engine/price.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { FORMS, type Form, type PitchField } from './forms.ts';

interface Timed {
  /** Nanoseconds after the last Time message. */
  readonly offset: number;
}

interface OfOrder extends Timed {
  readonly orderId: bigint;
}

interface Priced extends OfOrder {
  readonly side: Side;
  readonly qty: number;
  readonly symbol: string;
  readonly price: Price;
}

/** A Multicast PITCH message. The long, short and expanded forms of one are the same here. */
export type PitchMessage =
  /** Seconds since midnight Eastern. */
  | { readonly type: 'time'; readonly seconds: number }
  /** `participant` is an MPID or `RTAL`; `customer` is `R` for a Retail Priority Order. */
  | (Priced & { readonly type: 'add'; readonly participant?: string; readonly customer?: string })
  | (OfOrder & { readonly type: 'executed'; readonly qty: number; readonly execId: bigint })
  | (OfOrder & {
      readonly type: 'executed-at';
      readonly qty: number;
      readonly remaining: number;
      readonly execId: bigint;
      readonly price: Price;
    })
  | (OfOrder & { readonly type: 'reduce'; readonly qty: number })
  /** Bit 1 of `flags` is set when the order keeps its priority. */
  | (OfOrder & { readonly type: 'modify'; readonly qty: number; readonly price: Price; readonly flags?: number })
  | (OfOrder & { readonly type: 'delete' })
  /** A fill of interest that the feed never showed. */
  | (Priced & { readonly type: 'trade'; readonly execId: bigint })
  | (Timed & { readonly type: 'trade-break'; readonly execId: bigint })
  | (Timed & { readonly type: 'end-of-session' | 'unit-clear' })
  /** `status` is `H` halted, `T` trading, `A` queuing, `Q` quote only or `S` suspended. */
  | (Timed & {
      readonly type: 'status';
      readonly symbol: string;
      readonly status: string;
      readonly shortSaleTest?: true;
    })
  | (Timed & { readonly type: 'rpi'; readonly symbol: string; readonly rli: RliSide })
  | { readonly type: 'unknown'; readonly code: number };

/** One datagram. With no messages it is a heartbeat, and `sequence` is the next to come. */
export interface SequencedUnit<Message = PitchMessage> {
  readonly unit: number;
  /** Of the first message; the rest follow on. */
  readonly sequence: number;
  readonly messages: readonly Message[];
}

export const UNIT_HEADER_BYTES = 8;

/** The console has one matching unit. */
export const UNIT = 1;

/** It fits an Ethernet frame. A feed's shortest message is 6 bytes, so a unit's count fits its byte too. */
const MAX_UNIT_BYTES = 1400;

/** What a message has room for. */
export const FEED_SYMBOL = /^[!-~]{1,8}$/;

export interface Codec<Message> {
  /** Reads a UDP payload. One that is not a whole sequenced unit is a `Refusal`. */
  decodeUnit(payload: Uint8Array): SequencedUnit<Message>;
  /** Writes the shortest form that holds the message. */
  encodeMessage(message: Message): Buffer;
}

export const { decodeUnit, encodeMessage }: Codec<PitchMessage> = codecOf(FORMS);

/** A message of none of these forms is read as `unknown`. */
export function codecOf<Message extends { readonly type: string }>(forms: readonly Form[]): Codec<Message> {
  const formOfCode = new Map(forms.map((form) => [form.code, form]));
  const formsOfType = Map.groupBy(forms, (form) => form.type);

  function decodeUnit(payload: Uint8Array): SequencedUnit<Message> {
    const bytes = Buffer.from(payload.buffer, payload.byteOffset, payload.length);
    if (bytes.length < UNIT_HEADER_BYTES || bytes.readUInt16LE(0) !== bytes.length) {
      throw new Refusal(`A packet of ${bytes.length} bytes does not begin with a PITCH unit header of that length.`);
    }
    const messages: Message[] = [];
    for (let at = UNIT_HEADER_BYTES; at < bytes.length; ) {
      const length = bytes.readUInt8(at);
      if (length < 2 || at + length > bytes.length) {
        throw new Refusal(`The PITCH message at byte ${at} of its packet gives an impossible length, ${length}.`);
      }
      messages.push(decodeMessage(bytes.subarray(at, at + length)));
      at += length;
    }
    if (messages.length !== bytes.readUInt8(2)) {
      throw new Refusal(`A PITCH packet counts ${bytes.readUInt8(2)} messages and holds ${messages.length}.`);
    }
    return { unit: bytes.readUInt8(3), sequence: bytes.readUInt32LE(4), messages };
  }

  function decodeMessage(bytes: Buffer): Message {
    const code = bytes.readUInt8(1);
    const form = formOfCode.get(code);
    if (!form) return { type: 'unknown', code } as unknown as Message;
    // A longer message is a later version with fields added at its end.
    if (bytes.length < form.length) {
      throw new Refusal(`A PITCH ${form.type} message has ${bytes.length} bytes and needs ${form.length}.`);
    }
    const message: Record<string, unknown> = { type: form.type };
    for (const { name, at, coding } of form.fields) {
      const value = coding.read(bytes, at);
      if (value !== undefined) message[name] = value;
    }
    return message as unknown as Message;
  }

  function encodeMessage(message: Message): Buffer {
    const values = message as unknown as Readonly<Record<string, unknown>>;
    const form = formsOfType.get(message.type)?.find((candidate) => holds(candidate, values));
    if (!form) throw new RangeError(`No form of the PITCH ${message.type} message holds these values`);
    const bytes = Buffer.alloc(form.length);
    bytes.set([form.length, form.code]);
    for (const { name, at, coding } of form.fields) coding.write(bytes, at, values[name]);
    return bytes;
  }

  return { decodeUnit, encodeMessage };
}

function holds(form: Form, values: Readonly<Record<string, unknown>>): boolean {
  const fits = ({ name, coding }: PitchField): boolean => coding.fits(values[name]);
  const attributed = values.participant !== undefined || values.customer !== undefined;
  return form.fields.every(fits) && (!attributed || form.fields.some(({ name }) => name === 'participant'));
}

export function encodeUnit(unit: number, sequence: number, messages: readonly Buffer[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(UNIT_HEADER_BYTES), ...messages]);
  bytes.writeUInt16LE(bytes.length, 0);
  bytes.set([messages.length, unit], 2);
  bytes.writeUInt32LE(sequence, 4);
  return bytes;
}

/** Messages in as few units as hold them, numbered on from `sequence`. In an unsequenced unit it is 0. */
export function packUnits(unit: number, sequence: number, messages: readonly Buffer[]): Buffer[] {
  const units: Buffer[] = [];
  for (let from = 0; from < messages.length; ) {
    let to = from;
    for (let bytes = UNIT_HEADER_BYTES; to < messages.length; to++) {
      bytes += messages[to]?.length ?? 0;
      if (bytes > MAX_UNIT_BYTES) break;
    }
    units.push(encodeUnit(unit, sequence && sequence + from, messages.slice(from, to)));
    from = to;
  }
  return units;
}
