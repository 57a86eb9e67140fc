/** Instructions that the engine cannot honour. An order that gives one is refused, never entered without it. */
export const UNSUPPORTED_TERMS = ['StopPx', 'DisplayRange', 'DiscretionOffset', 'MaxShow'] as const;

/** How an order behaves. A replace may repeat these but not change them, save a limit order's type. */
export const FIXED_TERMS = [
  'OrdType',
  'TimeInForce',
  'ExpireTime',
  'ExecInst',
  'ExtExecInst',
  'StepUpAmount',
  'PegDifference',
  'DiscretionAmount',
  'MinQty',
  'DisplayIndicator',
  'RoutingInst',
  'PreventMatch',
] as const;

/**
 * The fields of order entry. FIX and BOE spell the same values, so both protocols read and write this one
 * vocabulary, and each only says where a field goes: a tag in one, an offset in the other.
 */
export const ORDER_FIELDS = [
  'ClOrdID',
  'OrigClOrdID',
  'OrderID',
  'Account',
  'Symbol',
  'SymbolSfx',
  'Side',
  'OrderQty',
  'Price',
  'MaxFloor',
  'Capacity',
  'AttributedQuote',
  'ClearingFirm',
  'ClearingAccount',
  'CancelOrigOnReject',
  'LocateReqd',
  'RiskGroupID',
  'RiskReset',
  ...FIXED_TERMS,
  ...UNSUPPORTED_TERMS,
] as const;

export type Term = (typeof ORDER_FIELDS)[number];

/** Letters, and numbers as decimal text. ExpireTime is nanoseconds since the epoch. */
export type OrderFields = { readonly [term in Term]?: string } & {
  /** `latin1` if the text came as that and not as UTF-8, so that it goes back as the same bytes. */
  readonly Charset?: string;
};

export interface OrderRequest {
  readonly kind: 'new' | 'cancel' | 'replace';
  readonly terms: OrderFields;
}

/** Cboe's letters for why an order was rejected or cancelled. */
export const REASON = {
  admin: 'A',
  duplicateId: 'D',
  halted: 'H',
  tooLate: 'J',
  rateLimit: 'K',
  wouldLockOrCross: 'L',
  tooLarge: 'M',
  liquidityExhausted: 'N',
  unknownOrder: 'O',
  routed: 'R',
  shortSalePrice: 'S',
  userRequest: 'U',
  wash: 'V',
  wouldRemove: 'W',
  expired: 'X',
  unsupportedSymbol: 'Y',
  other: 'Z',
  memberRisk: 'f',
  marketAccessLimit: 'm',
  symbolRisk: 's',
  priceBand: 'u',
} as const;

export type Reason = (typeof REASON)[keyof typeof REASON];

/** A request that cannot become a command. The member is told the reason and the message. */
export class RequestError extends Error {
  readonly reason: Reason;

  constructor(message: string, reason: Reason = REASON.other) {
    super(message);
    this.reason = reason;
  }
}

/**
 * The engine's id for an order. An MPID holds no colon, so two members' ids never meet. `reuse` sets apart an order
 * whose ClOrdID began another that day, after a mark that no ClOrdID holds.
 */
export function orderIdOf(member: string, firstClOrdId: string, reuse?: number): string {
  return reuse === undefined ? `${member}:${firstClOrdId}` : `${member}:${firstClOrdId}@${reuse}`;
}
