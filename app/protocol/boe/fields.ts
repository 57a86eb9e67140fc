/** A message's fields by Cboe's names, spelled as FIX would spell them. An empty field is left out. */
export type Values = Readonly<Record<string, string | undefined>>;

export interface Coding {
  readonly width: number;
  read(bytes: Buffer): string | undefined;
  write(bytes: Buffer, value: string): void;
}

/** Fields in wire order. */
export type Layout = Readonly<Record<string, Coding>>;

export const text = (width: number): Coding => ({
  width,
  read: (bytes) => bytes.toString('latin1').replace(/\0.*$/s, '').trimEnd() || undefined,
  write: (bytes, value) => void bytes.write(value.replace(/[^ -~\x80-\xff]/g, '?'), 'latin1'),
});

/** An unsigned number for which zero is a value. */
export const count = (width: number): Coding => ({
  width,
  read: (bytes) => String(readUnsigned(bytes)),
  write: (bytes, value) => writeUnsigned(bytes, BigInt(value)),
});

/** A number with implied decimals, for which zero means none. Prices are signed; a two-byte amount is not. */
export const scaled = (width: number, decimals = 0): Coding => ({
  width,
  read(bytes) {
    const unsigned = readUnsigned(bytes);
    const units = decimals > 0 && width > 2 ? BigInt.asIntN(width * 8, unsigned) : unsigned;
    if (units === 0n) return undefined;
    const digits = String(units < 0n ? -units : units).padStart(decimals + 1, '0');
    const point = digits.length - decimals;
    const fraction = digits.slice(point).replace(/0+$/, '');
    return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
  },
  write(bytes, value) {
    const [whole = '', fraction = ''] = value.split('.');
    writeUnsigned(bytes, BigInt.asUintN(width * 8, BigInt(whole + fraction.padEnd(decimals, '0').slice(0, decimals))));
  },
});

function readUnsigned(bytes: Buffer): bigint {
  return bytes.length === 8 ? bytes.readBigUInt64LE() : BigInt(bytes.readUIntLE(0, bytes.length));
}

function writeUnsigned(bytes: Buffer, value: bigint): void {
  if (bytes.length === 8) bytes.writeBigUInt64LE(value);
  else bytes.writeUIntLE(Number(value), 0, bytes.length);
}

export function writeFields(layout: Layout, values: Values): Buffer {
  const bytes = Buffer.alloc(Object.values(layout).reduce((sum, { width }) => sum + width, 0));
  let at = 0;
  for (const [name, coding] of Object.entries(layout)) {
    const value = values[name];
    if (value !== undefined) coding.write(bytes.subarray(at, at + coding.width), value);
    at += coding.width;
  }
  return bytes;
}

/** The bytes do not follow the layout of their message type. */
export class Malformed extends Error {}

/** Reads a message's body from front to back. */
export class Reader {
  #rest: Buffer;

  constructor(bytes: Buffer) {
    this.#rest = bytes;
  }

  take(width: number): Buffer {
    if (width < 0 || width > this.#rest.length) throw new Malformed('The message is too short for its fields.');
    const taken = this.#rest.subarray(0, width);
    this.#rest = this.#rest.subarray(width);
    return taken;
  }

  byte(): number {
    return this.take(1).readUInt8();
  }

  fields(layout: Layout): Values {
    const values: Record<string, string> = {};
    for (const [name, coding] of Object.entries(layout)) {
      const value = coding.read(this.take(coding.width));
      if (value !== undefined) values[name] = value;
    }
    return values;
  }

  /** A count, then that many risk groups, which it gives as one field. */
  riskGroups(): Values {
    const groups = Array.from({ length: this.byte() }, () => this.take(2).readUInt16LE());
    return groups.length > 0 ? { RiskGroupIDs: groups.join(' ') } : {};
  }

  /** A count, then that many pairs of a matching unit and a sequence number. */
  units(): UnitSequence[] {
    return Array.from({ length: this.byte() }, () => ({ unit: this.byte(), seq: this.take(4).readUInt32LE() }));
  }
}

export interface UnitSequence {
  readonly unit: number;
  readonly seq: number;
}

export function writeUnits(units: readonly UnitSequence[] = []): Buffer {
  const bytes = Buffer.alloc(1 + units.length * 5, units.length);
  for (const [index, { unit, seq }] of units.entries()) bytes.writeUInt32LE(seq, bytes.writeUInt8(unit, 1 + index * 5));
  return bytes;
}
