import { count, type Layout, scaled, text, writeFields, writeUnits } from './fields.ts';
import { type BoeVersion, type Shapes, shapeOf } from './message.ts';

const price = scaled(8, 6);
const letter = text(1);
const ClOrdID = text(20);
const OrigClOrdID = text(20);
const ClearingFirm = text(4);
const MassCancelID = text(20);
const RiskStatusID = text(16);
const MatchingUnit = scaled(1);
const symbol = { Symbol: text(8) };
const reply = { InFlight: scaled(2), Time: count(8) };
const why = { Reason: letter, Text: text(60) };
const standing = { Leaves: count(4), DisplayPrice: price, WorkingPrice: price, BaseLiq: letter };

const ANY_NEW_ORDER: Layout = {
  ClOrdID,
  Side: letter,
  OrderQty: count(4),
  ClearingFirm,
  ClearingAccount: text(4),
  Price: price,
  ExecInst: letter,
  OrdType: letter,
  TimeInForce: letter,
};

const NEW_ORDER: Layout = {
  ...ANY_NEW_ORDER,
  MinQty: scaled(4),
  MaxFloor: scaled(4),
  ...symbol,
  Capacity: letter,
  RoutingInst: text(4),
  Account: text(16),
  DisplayIndicator: letter,
  DiscretionAmount: scaled(2, 2),
  PegDifference: price,
  PreventMatch: text(3),
  LocateReqd: letter,
  ExpireTime: scaled(8),
  AttributedQuote: letter,
  ExtExecInst: letter,
  DisplayRange: scaled(4),
  StopPx: price,
  RoutStrategy: text(6),
  RouteDeliveryMethod: text(3),
  ExDestination: letter,
  RiskGroupID: scaled(2),
  CrossTradeFlag: letter,
  LocateBroker: text(4),
  StepUpAmount: scaled(4, 6),
  CmcSessions: text(2),
};

const SHAPES: Shapes = {
  'Login Request': {
    code: 1,
    layout: { Username: text(4), SessionSubID: text(4), Password: text(10), Replay: letter },
    units: true,
  },
  'Logout Request': { code: 2 },
  'Client Heartbeat': { code: 3 },
  'Login Response': { code: 501, layout: { Status: letter, Text: text(60), LastReceivedSeq: count(4) }, units: true },
  'Replay Complete': { code: 502 },
  Logout: { code: 503, layout: why },
  'Server Heartbeat': { code: 504 },
  'New Order': { code: 0x0fa1, layout: NEW_ORDER },
  'New Order Short': {
    code: 0x0fa6,
    layout: {
      ...ANY_NEW_ORDER,
      ...symbol,
      Capacity: letter,
      RoutingInst: letter,
      Account: text(10),
      DisplayIndicator: letter,
      RiskGroupID: scaled(2),
      LocateBroker: text(4),
    },
  },
  'Modify Order': {
    code: 0x0fa2,
    layout: {
      ClOrdID,
      OrigClOrdID,
      ClearingFirm,
      ...symbol,
      OrderQty: count(4),
      Price: price,
      OrdType: letter,
      Side: letter,
      MaxFloor: scaled(4),
      StopPx: price,
      CancelOrigOnReject: letter,
      LocateBroker: text(4),
    },
  },
  'Cancel Order': { code: 0x0fa3, layout: { OrigClOrdID, ClearingFirm } },
  'Order Acknowledgment': {
    code: 0x1195,
    layout: {
      ...reply,
      ClOrdID,
      OrderID: count(8),
      Side: letter,
      Price: price,
      OrdType: letter,
      ...symbol,
      ClearingFirm,
      ...standing,
      SubLiq: letter,
    },
  },
  'Order Rejected': { code: 0x1196, layout: { ...reply, ClOrdID, ClearingFirm, ...why } },
  'Order Modified': {
    code: 0x1197,
    layout: {
      ...reply,
      ClOrdID,
      OrigClOrdID,
      OrderID: count(8),
      ClearingFirm,
      ...symbol,
      Side: letter,
      Price: price,
      OrdType: letter,
      MaxFloor: scaled(4),
      OrderQty: count(4),
      StopPx: price,
      ...standing,
      SecondaryOrderID: scaled(8),
    },
  },
  'Modify Rejected': { code: 0x1198, layout: { ...reply, ClearingFirm, ClOrdID, OrigClOrdID, ...why } },
  'Order Restated': {
    code: 0x1199,
    layout: {
      ...reply,
      ClOrdID,
      OrderID: count(8),
      ClearingFirm,
      ...symbol,
      Reason: letter,
      OrderQty: count(4),
      Price: price,
      ...standing,
      SecondaryOrderID: scaled(8),
      LastShares: scaled(4),
      LastPx: price,
      CmcMatchQty: scaled(4),
    },
  },
  'Order Cancelled': { code: 0x119a, layout: { ...reply, ClearingFirm, ClOrdID, Reason: letter } },
  'Cancel Rejected': { code: 0x119b, layout: { ...reply, ClearingFirm, ClOrdID, ...why } },
  'Order Execution': {
    code: 0x119c,
    layout: {
      ...reply,
      ClearingFirm,
      ClOrdID,
      ExecID: count(8),
      LastShares: count(4),
      LastPx: price,
      Leaves: count(4),
      BaseLiq: letter,
      SubLiq: letter,
      ContraBroker: text(4),
      Side: letter,
      ...symbol,
      FeeCode: text(2),
      AccessFee: scaled(8, 5),
    },
  },
  'Trade Cancel or Correct': {
    code: 0x119d,
    layout: {
      ...reply,
      ClOrdID,
      OrderID: count(8),
      ExecRefID: count(8),
      Side: letter,
      BaseLiq: letter,
      SubLiq: letter,
      ClearingFirm,
      ClearingAccount: text(4),
      LastShares: count(4),
      LastPx: price,
      CorrectedPrice: price,
      OrigTime: count(8),
      ...symbol,
      Capacity: letter,
    },
  },
  'Purge Orders': {
    code: 0x0fa5,
    layout: { MassCancelID, ClearingFirm, MassCancelInst: text(8), ...symbol, MatchingUnit },
    riskGroups: true,
  },
  'Mass Cancel Acknowledgment': { code: 0x119f, layout: { ...reply, MassCancelID, CancelledOrderCount: count(4) } },
  'Purge Rejected': { code: 0x11a0, layout: { ...reply, MassCancelID, ...why } },
  'Reset Risk': {
    code: 0x0fa4,
    layout: { RiskStatusID, RiskReset: text(8), ClearingFirm, ...symbol, MatchingUnit, RiskGroupID: scaled(2) },
  },
  'Risk Reset Acknowledgment': { code: 0x119e, layout: { InFlight: scaled(2), RiskStatusID, RiskResetResult: letter } },
};

/** BOE version 3: fixed layouts, and prices with six decimals. */
export const BOE3: BoeVersion = {
  mark: 0xe3b0,
  codeBytes: 2,
  headerBytes: 12,
  shapes: SHAPES,
  readBody(type, body) {
    const { layout = {}, units, riskGroups } = shapeOf(SHAPES, type);
    const values = body.fields(layout);
    if (riskGroups) return { values: { ...values, ...body.riskGroups() } };
    return { values, units: units ? body.units() : undefined };
  },
  writeBody(message) {
    const { layout = {}, units } = shapeOf(SHAPES, message.type);
    return [writeFields(layout, message.values), ...(units ? [writeUnits(message.units)] : [])];
  },
};
