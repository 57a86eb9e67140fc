import {
  count,
  type Layout,
  Malformed,
  Reader,
  scaled,
  text,
  type UnitSequence,
  writeFields,
  writeUnits,
} from './fields.ts';
import { type BoeMessage, type BoeVersion, type Shape, type Shapes, shapeOf } from './message.ts';
import {
  type Bitfields,
  CANCEL_BITS,
  chosenFields,
  MODIFY_BITS,
  NEW_ORDER_BITS,
  PURGE_BITS,
  price,
  RETURN_BITS,
} from './v2-bitfields.ts';

interface Shape2 extends Shape {
  /** Bitfields follow the fields, and choose optional ones. */
  readonly bitfields?: Bitfields;
}

const UNIT_SEQUENCES_GROUP = 0x80;
const RETURN_BITFIELDS_GROUP = 0x81;
/** Far more than every group together needs, and little enough that the response can repeat them. */
const MAX_LOGIN_GROUP_BYTES = 8192;

const letter = text(1);
const ClOrdID = text(20);
const OrigClOrdID = text(20);
const OrderID = count(8);
const Time = count(8);
const Reserved = scaled(1);
const why = { Reason: letter, Text: text(60) };

const reply = (code: number, fields: Layout): Shape2 => ({
  code,
  layout: { Time, ClOrdID, ...fields, Reserved },
  bitfields: RETURN_BITS,
});

const SHAPES: Shapes<Shape2> = {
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
  'Trade Cancel or Correct': reply(0x2d, {
    OrderID,
    ExecRefID: count(8),
    Side: letter,
    BaseLiq: letter,
    ClearingFirm: text(4),
    ClearingAccount: text(4),
    LastShares: count(4),
    LastPx: price,
    CorrectedPrice: price,
    OrigTime: count(8),
  }),
  'Purge Orders': { code: 0x47, layout: { Reserved }, bitfields: PURGE_BITS, riskGroups: true },
  'Mass Cancel Acknowledgment': {
    code: 0x36,
    layout: { Time, MassCancelID: text(20), CancelledOrderCount: count(4), Reserved },
  },
  'Purge Rejected': { code: 0x48, layout: { Time, ...why, Reserved }, bitfields: RETURN_BITS },
};

/** BOE version 2: optional fields chosen by bitfields, and prices with four decimals. */
export const BOE2: BoeVersion = {
  mark: 0xbaba,
  codeBytes: 1,
  headerBytes: 10,
  shapes: SHAPES,

  readBody(type, body) {
    const { layout = {}, units, bitfields, riskGroups } = shapeOf(SHAPES, type);
    const values = body.fields(layout);
    if (type === 'Login Request') return readLoginGroups(values, body);
    if (!bitfields) return { values, units: units ? body.units() : undefined };
    const optional = chosenFields(bitfields, body.take(body.byte()));
    const groups = riskGroups ? body.riskGroups() : undefined;
    return typeof optional === 'string'
      ? { values, fault: optional }
      : { values: { ...values, ...groups, ...body.fields(optional) } };
  },

  writeBody({ type, values, units, returnBits = {}, loginGroups }) {
    const shape = shapeOf(SHAPES, type);
    const parts = [writeFields(shape.layout ?? {}, values)];
    if (shape.units) parts.push(writeUnits(units));
    if (type === 'Login Response') parts.push(loginGroups ?? Buffer.of(0));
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
  const groupCount = body.take(1);
  const echo = [groupCount];
  for (let groups = groupCount.readUInt8(); groups > 0; groups--) {
    const length = body.take(2);
    const content = body.take(length.readUInt16LE() - 2);
    echo.push(length, content);
    const group = new Reader(content);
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
  const loginGroups = Buffer.concat(echo);
  if (loginGroups.length > MAX_LOGIN_GROUP_BYTES) throw new Malformed('Its parameter groups are too long.');
  // Version 3 says the same with a letter.
  return { values: { ...values, Replay: skipsReplay ? 'S' : 'R' }, units, returnBits, loginGroups, fault };
}
