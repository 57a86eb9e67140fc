import { type Coding, count, type Layout, scaled, text } from './fields.ts';

export const price = scaled(8, 4);
const letter = text(1);

const OPTIONAL = {
  Account: text(16),
  AttributedQuote: letter,
  BaseLiq: letter,
  CancelOrigOnReject: letter,
  Capacity: letter,
  ClearingAccount: text(4),
  ClearingFirm: text(4),
  CmcSessions: text(2),
  CrossTradeFlag: letter,
  DiscretionAmount: scaled(2, 2),
  DisplayIndicator: letter,
  DisplayPrice: price,
  DisplayRange: scaled(4),
  EchoText: text(64),
  ExDestination: letter,
  ExecInst: letter,
  ExpireTime: scaled(8),
  ExtExecInst: letter,
  FeeCode: text(2),
  LastPx: price,
  LastShares: count(4),
  Leaves: count(4),
  LocateBroker: text(4),
  LocateReqd: letter,
  MassCancelID: text(20),
  MassCancelInst: text(16),
  MatchingUnit: scaled(1),
  MaxFloor: scaled(4),
  // Retired, and without effect, but older clients still set its bits.
  MaxRemovePct: scaled(1),
  MinQty: scaled(4),
  OrderQty: count(4),
  OrdType: letter,
  OrigClOrdID: text(20),
  PegDifference: price,
  PreventMatch: text(3),
  Price: price,
  RiskGroupID: scaled(2),
  RiskReset: text(8),
  RouteDeliveryMethod: text(3),
  RoutingInst: text(4),
  RoutStrategy: text(6),
  SecondaryOrderID: scaled(8),
  Side: letter,
  StepUpAmount: price,
  StopPx: price,
  SubLiq: letter,
  Symbol: text(8),
  SymbolSfx: text(8),
  TimeInForce: letter,
  WorkingPrice: price,
} satisfies Layout;

/** By byte, from 1: the field that each bit chooses, lowest bit first. */
export type Bitfields = Readonly<Record<number, readonly (keyof typeof OPTIONAL | null)[]>>;

const _ = null;

export const NEW_ORDER_BITS: Bitfields = {
  1: ['ClearingFirm', 'ClearingAccount', 'Price', 'ExecInst', 'OrdType', 'TimeInForce', 'MinQty', 'MaxFloor'],
  2: ['Symbol', 'SymbolSfx', _, _, _, _, 'Capacity', 'RoutingInst'],
  3: [
    'Account',
    'DisplayIndicator',
    'MaxRemovePct',
    'DiscretionAmount',
    'PegDifference',
    'PreventMatch',
    'LocateReqd',
    'ExpireTime',
  ],
  4: [_, _, _, 'RiskReset'],
  5: [_, 'AttributedQuote', _, 'ExtExecInst'],
  6: ['DisplayRange', 'StopPx', 'RoutStrategy', 'RouteDeliveryMethod', 'ExDestination', 'EchoText'],
  7: [_, 'RiskGroupID'],
  9: [_, _, _, _, _, _, 'CrossTradeFlag'],
  10: [_, 'LocateBroker', 'CmcSessions', 'StepUpAmount'],
};

export const CANCEL_BITS: Bitfields = { 1: ['ClearingFirm'] };

export const MODIFY_BITS: Bitfields = {
  1: ['ClearingFirm', _, 'OrderQty', 'Price', 'OrdType', 'CancelOrigOnReject', 'ExecInst', 'Side'],
  2: ['MaxFloor', 'StopPx', _, _, _, _, _, 'LocateBroker'],
};

export const PURGE_BITS: Bitfields = {
  1: ['ClearingFirm', _, 'MassCancelInst', _, 'MassCancelID'],
  2: ['Symbol', 'SymbolSfx', _, _, _, _, _, 'MatchingUnit'],
};

export const RETURN_BITS: Bitfields = {
  1: ['Side', 'PegDifference', 'Price', 'ExecInst', 'OrdType', 'TimeInForce', 'MinQty', 'MaxRemovePct'],
  2: ['Symbol', 'SymbolSfx', _, _, _, _, 'Capacity'],
  3: [
    'Account',
    'ClearingFirm',
    'ClearingAccount',
    'DisplayIndicator',
    'MaxFloor',
    'DiscretionAmount',
    'OrderQty',
    'PreventMatch',
  ],
  5: ['OrigClOrdID', 'Leaves', 'LastShares', 'LastPx', 'DisplayPrice', 'WorkingPrice', 'BaseLiq', 'ExpireTime'],
  6: ['SecondaryOrderID', _, _, 'AttributedQuote', 'ExtExecInst'],
  7: ['SubLiq'],
  8: ['FeeCode', 'EchoText', 'StopPx', 'RoutingInst', 'RoutStrategy', 'RouteDeliveryMethod', 'ExDestination'],
  15: [_, _, _, 'MassCancelID'],
  18: [_, _, _, 'CrossTradeFlag', _, _, 'LocateBroker'],
  19: [_, _, _, 'CmcSessions', _, _, 'StepUpAmount'],
};

/** The fields that the bits choose, in wire order, or a sentence on the first bit that chooses none. */
export function chosenFields(bitfields: Bitfields, bits: Iterable<number>): Layout | string {
  const layout: Record<string, Coding> = {};
  for (const [index, byte] of [...bits].entries()) {
    for (let bit = 0; byte >> bit !== 0; bit++) {
      if (((byte >> bit) & 1) === 0) continue;
      const name = bitfields[index + 1]?.[bit];
      if (!name) return `Bit ${1 << bit} of bitfield ${index + 1} is not supported.`;
      layout[name] = OPTIONAL[name];
    }
  }
  return layout;
}
