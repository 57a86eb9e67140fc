import { count, type Layout, Reader, scaled, text, type UnitSequence, writeFields, writeUnits } from './fields.ts';
import type { BoeMessage, BoeType, BoeVersion, Shape } from './message.ts';
import {
  type Bitfields,
  CANCEL_BITS,
  chosenFields,
  MODIFY_BITS,
  NEW_ORDER_BITS,
  price,
  RETURN_BITS,
} from './v2-bitfields.ts';

interface Shape2 extends Shape {
  /** Bitfields follow the fields, and choose optional ones. */
  readonly bitfields?: Bitfields;
}

const UNIT_SEQUENCES_GROUP = 0x80;
const RETURN_BITFIELDS_GROUP = 0x81;

const letter = text(1);
const ClOrdID = text(20);
const OrigClOrdID = text(20);
const OrderID = count(8);
const why = { Reason: letter, Text: text(60) };

const reply = (code: number, fields: Layout): Shape2 => ({
  code,
  layout: { Time: count(8), ClOrdID, ...fields, Reserved: scaled(1) },
  bitfields: RETURN_BITS,
});

const SHAPES: Readonly<Record<BoeType, Shape2>> = {
  'Login Request': { code: 0x37, layout: { SessionSubID: text(4), Username: text(4), Password: text(10) } },
  'Login Response': {
    code: 0x24,
    layout: { Status: letter, Text: text(60), NoUnspecifiedUnitReplay: scaled(1), LastReceivedSeq: count(4) },
    units: true,
  },
  'Logout Request': { code: 0x02 },
  Logout: { code: 0x08, layout: { ...why, LastReceivedSeq: count(4) }, units: true },
  'Client Heartbeat': { code: 0x03 },
  'Server Heartbeat': { code: 0x09 },
  'Replay Complete': { code: 0x13 },
  'New Order': { code: 0x38, layout: { ClOrdID, Side: letter, OrderQty: count(4) }, bitfields: NEW_ORDER_BITS },
  'Cancel Order': { code: 0x39, layout: { OrigClOrdID }, bitfields: CANCEL_BITS },
  'Modify Order': { code: 0x3a, layout: { ClOrdID, OrigClOrdID }, bitfields: MODIFY_BITS },
  'Order Acknowledgment': reply(0x25, { OrderID }),
  'Order Rejected': reply(0x26, why),
  'Order Modified': reply(0x27, { OrderID }),
  'Order Restated': reply(0x28, { OrderID, Reason: letter }),
  'Modify Rejected': reply(0x29, why),
  'Order Cancelled': reply(0x2a, { Reason: letter }),
  'Cancel Rejected': reply(0x2b, why),
  'Order Execution': reply(0x2c, {
    ExecID: count(8),
    LastShares: count(4),
    LastPx: price,
    Leaves: count(4),
    BaseLiq: letter,
    SubLiq: letter,
    ContraBroker: text(4),
  }),
};

/** BOE version 2: optional fields chosen by bitfields, and prices with four decimals. */
export const BOE2: BoeVersion = {
  mark: 0xbaba,
  codeBytes: 1,
  headerBytes: 10,
  shapes: SHAPES,

  readBody(type, body) {
    const { layout = {}, units, bitfields } = SHAPES[type];
    const values = body.fields(layout);
    if (type === 'Login Request') return readLoginGroups(values, body);
    if (!bitfields) return { values, units: units ? body.units() : undefined };
    const optional = chosenFields(bitfields, body.take(body.byte()));
    return typeof optional === 'string'
      ? { values, fault: optional }
      : { values: { ...values, ...body.fields(optional) } };
  },

  writeBody({ type, values, units, returnBits = {} }) {
    const shape = SHAPES[type];
    const parts = [writeFields(shape.layout ?? {}, values)];
    if (shape.units) parts.push(writeUnits(units));
    if (type === 'Login Response') {
      const groups = Object.entries(returnBits).map(([code, bits]) => {
        const [low, high] = [(5 + bits.length) % 256, (5 + bits.length) >> 8];
        return Buffer.of(low, high, RETURN_BITFIELDS_GROUP, Number(code), bits.length, ...bits);
      });
      parts.push(Buffer.of(groups.length), ...groups);
    }
    if (shape.bitfields) {
      const bits = returnBits[shape.code] ?? [];
      const optional = chosenFields(shape.bitfields, bits);
      if (typeof optional === 'string') throw new RangeError(optional);
      parts.push(Buffer.of(bits.length, ...bits), writeFields(optional, values));
    }
    return parts;
  },
};

function readLoginGroups(values: BoeMessage['values'], body: Reader): Omit<BoeMessage, 'type'> {
  let units: UnitSequence[] = [];
  let skipsReplay = false;
  let fault: string | undefined;
  const returnBits: Record<number, number[]> = {};
  for (let groups = body.byte(); groups > 0; groups--) {
    const group = new Reader(body.take(body.take(2).readUInt16LE() - 2));
    const kind = group.byte();
    if (kind === UNIT_SEQUENCES_GROUP) {
      skipsReplay = group.byte() !== 0;
      units = group.units();
    } else if (kind === RETURN_BITFIELDS_GROUP) {
      const code = group.byte();
      returnBits[code] = [...group.take(group.byte())];
      const optional = chosenFields(RETURN_BITS, returnBits[code]);
      if (typeof optional === 'string') fault ??= optional;
    }
  }
  // Version 3 says the same with a letter.
  return { values: { ...values, Replay: skipsReplay ? 'S' : 'R' }, units, returnBits, fault };
}
