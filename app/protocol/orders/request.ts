/** Instructions that the engine cannot honour. An order that gives one is refused, never entered without it. */
export const UNSUPPORTED_TERMS = ['StopPx', 'PreventMatch', 'DisplayRange', 'DiscretionOffset', 'MaxShow'] as const;

/** How an order behaves. A replace may repeat these but not change them. */
export const FIXED_TERMS = [
  'OrdType',
  'TimeInForce',
  'ExecInst',
  'ExtExecInst',
  'StepUpAmount',
  'PegDifference',
  'DiscretionAmount',
  'MaxFloor',
  'MinQty',
  'DisplayIndicator',
  'RoutingInst',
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
  'Capacity',
  'AttributedQuote',
  'ClearingFirm',
  'ClearingAccount',
  'CancelOrigOnReject',
  ...FIXED_TERMS,
  ...UNSUPPORTED_TERMS,
] as const;

export type Term = (typeof ORDER_FIELDS)[number];

/** Values as FIX spells them: letters, and numbers as decimal text. */
export type OrderFields = { readonly [term in Term]?: string };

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

/** The engine's id for an order. An MPID holds no colon, so two members' ids never meet. */
export function orderIdOf(member: string, firstClOrdId: string): string {
  return `${member}:${firstClOrdId}`;
}
