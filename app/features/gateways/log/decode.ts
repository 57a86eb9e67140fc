import { FixMessage, readable, SOH } from '../../../protocol/fix/message.ts';
import { TAG } from '../../../protocol/fix/tags.ts';

export interface DecodedField {
  /** FIX only. */
  readonly tag?: number;
  readonly name: string;
  readonly value: string;
  readonly meaning?: string;
}

const NAME_OF_TAG = new Map<number, string>(Object.entries(TAG).map(([name, tag]) => [tag, name]));

const STATUS = {
  0: 'New',
  1: 'Partly filled',
  2: 'Filled',
  4: 'Cancelled',
  5: 'Replaced',
  8: 'Rejected',
  D: 'Restated',
  M: 'Purge done',
};
const LIQUIDITY = {
  A: 'Added',
  R: 'Removed',
  E: 'RPI',
  H: 'Hidden',
  I: 'Hidden, price improved',
  V: 'Displayed, price improved',
  m: 'Midpoint peg',
  W: 'Waiting for its session',
  X: 'Routed',
  AE: 'Added RPI liquidity',
  AH: 'Added hidden liquidity',
  AI: 'Added hidden liquidity, price improved',
  AV: 'Added displayed liquidity, price improved',
  Am: 'Added with a midpoint peg',
  Rm: 'Removed with a midpoint peg',
};

const MEANINGS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Side: { 1: 'Buy', 2: 'Sell', 5: 'Sell short', 6: 'Sell short exempt' },
  OrdType: { 1: 'Market', 2: 'Limit', P: 'Pegged' },
  TimeInForce: {
    0: 'Day',
    1: 'Good till cancelled',
    3: 'IOC',
    4: 'FOK',
    5: 'Until the post-market close',
    6: 'Until ExpireTime',
    E: 'Pre-market and regular hours',
    X: 'Pre-market to post-market',
    T: 'Pre-market until ExpireTime',
    R: 'Regular hours',
    P: 'Regular hours and post-market',
  },
  Capacity: { A: 'Agency', P: 'Principal', R: 'Riskless principal' },
  ExecInst: { R: 'Primary peg', M: 'Midpoint peg', L: 'Midpoint or a tick inside', U: 'Supplemental peg' },
  ExtExecInst: { N: 'None', T: 'RPI', P: 'Retail Type 1', R: 'Retail Type 2', X: 'Retail Priority' },
  DisplayIndicator: {
    V: 'Default',
    S: 'Display-price sliding',
    P: 'Price Adjust',
    R: 'Cancel back',
    I: 'Hidden',
    h: 'Hidden',
    r: 'Hidden, cancel back',
  },
  RoutingInst: { B: 'Book only', P: 'Post Only', R: 'Routable' },
  AttributedQuote: { N: 'Not attributed', Y: 'Shown with the MPID', R: 'Shown as retail' },
  ExecType: STATUS,
  OrdStatus: STATUS,
  TradeLiquidityIndicator: LIQUIDITY,
  BaseLiq: LIQUIDITY,
  SubLiq: LIQUIDITY,
  ExecRestatementReason: { 4: 'Change of state', 5: 'Cut by PreventMatch', 6: 'Slid' },
  CxlRejReason: { 0: 'Too late', 1: 'Unknown order', 2: 'Refused by the venue' },
  CxlRejResponseTo: { 1: 'Cancel', 2: 'Replace' },
  Reason: {
    A: 'By the venue',
    D: 'Duplicate ClOrdID',
    H: 'Halted',
    J: 'Too late',
    K: 'Rate limit',
    L: 'Would lock or cross',
    M: 'Too large',
    N: 'Liquidity exhausted',
    O: 'Unknown order',
    P: 'Repriced',
    Q: 'Entered the book',
    R: 'Routed',
    S: 'Short-sale price test',
    U: 'At the member’s request',
    V: 'Would trade with itself',
    W: 'Would remove liquidity, or was cut by PreventMatch',
    X: 'Expired',
    Y: 'Unsupported symbol',
    f: 'Member or risk group stopped',
    m: 'Risk limit',
    s: 'Symbol locked out',
    u: 'Price band',
    '!': 'Protocol violation',
  },
};

function field(name: string, value: string, tag?: number): DecodedField {
  const meanings = MEANINGS[name];
  return { tag, name, value, meaning: meanings && Object.hasOwn(meanings, value) ? meanings[value] : undefined };
}

/** `decoded` is what a BOE session stored beside the bytes; a FIX message is decoded from its bytes. */
export function decodeFields(bytes: Buffer, decoded: string | null): DecodedField[] {
  if (decoded === null) {
    const fields = FixMessage.parse(bytes.toString('latin1'))?.fields ?? [];
    return fields.map(([tag, value]) => field(NAME_OF_TAG.get(tag) ?? '', readable(value), tag));
  }
  const pairs = decoded.split(SOH).filter((pair) => pair.includes('='));
  return pairs.map((pair) => field(pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)));
}

/** One line that says what a message was about: `A1 · Buy 100 XYZ @ 10.01 · RPI · step-up 0.02`. */
export function summarize(fields: readonly DecodedField[]): string {
  const read = (name: string, before = ''): string | undefined => {
    const found = fields.find((each) => each.name === name);
    return found && before + (found.meaning ?? found.value);
  };
  const join = (separator: string, ...parts: (string | undefined)[]): string => parts.filter(Boolean).join(separator);
  const filled = Number(read('LastShares')) > 0;
  const [qty, price] = filled ? ['LastShares', 'LastPx'] : ['OrderQty', 'Price'];
  return join(
    ' · ',
    join(' ', read('ClOrdID'), read('OrigClOrdID', 'for ')),
    read('ExecType'),
    join(' ', read('Side'), read(qty), read('Symbol'), read(price, '@ ')),
    join(' ', read('MassCancelID'), read('MassCancelInst', 'purge '), read('CancelledOrderCount', 'cancelled ')),
    read('ExecRefID', 'breaks '),
    read('RiskReset', 'reset '),
    read('ExecInst'),
    read('ExtExecInst'),
    read('StepUpAmount', 'step-up '),
    join(' ', read('BeginSeqNo', 'from '), read('EndSeqNo', 'to '), read('NewSeqNo', 'next is ')),
    read('HeartBtInt', 'HeartBtInt '),
    read('Text') ?? read('Reason'),
    read('RefTagID', 'tag '),
  );
}
