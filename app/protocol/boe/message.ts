import { broken, type Cut } from '../framing.ts';
import { LIMITS } from '../limits.ts';
import type { OrderRequest } from '../orders/request.ts';
import { type Layout, Malformed, Reader, type UnitSequence, type Values } from './fields.ts';

export type BoeType =
  | 'Login Request'
  | 'Login Response'
  | 'Logout Request'
  | 'Logout'
  | 'Client Heartbeat'
  | 'Server Heartbeat'
  | 'Replay Complete'
  | 'New Order'
  | 'New Order Short'
  | 'Modify Order'
  | 'Cancel Order'
  | 'Order Acknowledgment'
  | 'Order Rejected'
  | 'Order Modified'
  | 'Modify Rejected'
  | 'Order Restated'
  | 'Order Cancelled'
  | 'Cancel Rejected'
  | 'Order Execution'
  | 'Trade Cancel or Correct'
  | 'Purge Orders'
  | 'Mass Cancel Acknowledgment'
  | 'Purge Rejected'
  | 'Reset Risk'
  | 'Risk Reset Acknowledgment';

export const ORDER_REQUESTS: Readonly<Partial<Record<BoeType, OrderRequest['kind']>>> = {
  'New Order': 'new',
  'New Order Short': 'new',
  'Modify Order': 'replace',
  'Cancel Order': 'cancel',
};

/** Whether a member sends it under a sequence number. */
export function isRequest(type: BoeType): boolean {
  return type in ORDER_REQUESTS || type === 'Purge Orders' || type === 'Reset Risk';
}

/** For version 2: the optional fields that a member wants back, as bitfields by the reply's type code. */
export type ReturnBits = Readonly<Record<number, readonly number[]>>;

/** A message of either version. */
export interface BoeMessage {
  readonly type: BoeType;
  /** 0, or left out, for a message outside the sequence. */
  readonly seq?: number;
  readonly values: Values;
  readonly units?: readonly UnitSequence[];
  readonly returnBits?: ReturnBits;
  /** A version 2 login's parameter groups, with their count, as they came. The response repeats them. */
  readonly loginGroups?: Buffer;
  /** Set when the message is whole but asks for an optional field that does not exist. */
  readonly fault?: string;
}

export interface Shape {
  readonly code: number;
  readonly layout?: Layout;
  /** A list of unit sequences follows the fields. */
  readonly units?: boolean;
  /** A list of risk groups follows the fields and any bitfields. */
  readonly riskGroups?: boolean;
}

/** Version 2 lacks a few of the types. */
export type Shapes<Each extends Shape = Shape> = Readonly<Partial<Record<BoeType, Each>>>;

export function shapeOf<Each extends Shape>(shapes: Shapes<Each>, type: BoeType): Each {
  const shape = shapes[type];
  if (!shape) throw new RangeError(`This BOE version has no ${type}`);
  return shape;
}

export function typeOf({ shapes }: BoeVersion, code: number): BoeType | undefined {
  return (Object.keys(shapes) as BoeType[]).find((type) => shapes[type]?.code === code);
}

/** What tells the two versions apart. Both headers are a mark, a length, a type code, a unit and a sequence. */
export interface BoeVersion {
  readonly mark: number;
  readonly codeBytes: number;
  readonly headerBytes: number;
  readonly shapes: Shapes;
  readBody(type: BoeType, body: Reader): Omit<BoeMessage, 'type' | 'seq'>;
  writeBody(message: BoeMessage): Buffer[];
}

/** The venue is a single matching unit. */
export const UNIT = 1;

export function encodeBoe(version: BoeVersion, message: BoeMessage): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(version.headerBytes), ...version.writeBody(message)]);
  bytes.writeUInt16LE(version.mark);
  bytes.writeUInt16LE(bytes.length - 2, 2);
  bytes.writeUIntLE(shapeOf(version.shapes, message.type).code, 4, version.codeBytes);
  return message.seq ? sequenced(version, bytes, message.seq) : bytes;
}

/** A copy of an encoded message under this sequence number. */
export function sequenced(version: BoeVersion, encoded: Buffer, seq: number): Buffer {
  const bytes = Buffer.from(encoded);
  bytes.writeUInt8(UNIT, 4 + version.codeBytes);
  bytes.writeUInt32LE(seq, version.headerBytes - 4);
  return bytes;
}

/** Cuts one message. BOE cannot find its place again after a fault, so every fault ends the stream. */
export function cutBoe(version: BoeVersion, bytes: Buffer): Cut<BoeMessage> {
  if (bytes.length < 4) return undefined;
  if (bytes.readUInt16LE() !== version.mark) return broken('The start of message is not that of this BOE version.');
  const length = bytes.readUInt16LE(2) + 2;
  if (length < version.headerBytes || length > LIMITS.messageBytes) {
    return broken(`A message gives its length as ${length} bytes.`);
  }
  if (bytes.length < length) return undefined;

  const code = bytes.readUIntLE(4, version.codeBytes);
  const type = typeOf(version, code);
  if (!type) return broken(`Message type 0x${code.toString(16)} is not supported.`);
  try {
    const body = version.readBody(type, new Reader(bytes.subarray(version.headerBytes, length)));
    const message = { type, seq: bytes.readUInt32LE(version.headerBytes - 4), ...body };
    return { frame: { kind: 'message', message, bytes: bytes.subarray(0, length) }, used: length };
  } catch (error) {
    if (error instanceof Malformed) return broken(`${type}: ${error.message}`);
    throw error;
  }
}
