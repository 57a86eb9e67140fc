import type {
  Capacity,
  OrderCommand,
  Peg,
  ReplaceCommand,
  SelfTrade,
  ShortSale,
  Side,
  TimeInForce,
} from '../../../engine/commands.ts';
import type { Decimal } from '../../../engine/price.ts';
import { canonicalSymbol } from '../symbology.ts';
import { FIXED_TERMS, type OrderFields, orderIdOf, RequestError, type Term, UNSUPPORTED_TERMS } from './request.ts';

type Letters<Meaning> = Readonly<Record<string, Meaning>>;
type Instructions = Letters<Partial<OrderCommand>>;

export const SIDE: Letters<Side> = { 1: 'buy', 2: 'sell', 5: 'sell', 6: 'sell' };
const ORD_TYPE: Letters<'market' | 'limit' | 'peg'> = { 1: 'market', 2: 'limit', P: 'peg' };
const CAPACITY: Letters<Capacity> = { A: 'agency', P: 'principal', R: 'riskless' };
const PEG: Letters<Peg> = { R: 'primary', M: 'midpoint', L: 'midpoint-inside', U: 'supplemental' };

export const SHORT: Letters<ShortSale> = { 5: 'short', 6: 'exempt' };

// To the engine, all that rest are Day orders. The host starts and ends each with its sessions.
const TIME_IN_FORCE: Letters<TimeInForce> = {
  ...Object.fromEntries([...'0156EPRTX'].map((value) => [value, 'day'])),
  3: 'ioc',
  4: 'fok',
};

const SELF_TRADE: Letters<SelfTrade> = {
  N: 'cancel-newest',
  O: 'cancel-oldest',
  B: 'cancel-both',
  S: 'cancel-smallest',
  D: 'decrement',
  d: 'decrement',
};

const DESIGNATION: Instructions = {
  N: {},
  T: { rpi: true },
  P: { retail: 1 },
  R: { retail: 2 },
  X: { retail: 2, retailPriority: true },
};

const DISPLAY: Instructions = {
  V: {},
  S: {},
  P: { slide: 'adjust' },
  R: { slide: 'cancel' },
  I: { display: false },
  h: { display: false },
  r: { display: false, slide: 'cancel' },
};

const ROUTING: Instructions = { B: {}, P: { postOnly: true }, R: { routable: true } };
const ATTRIBUTION: Instructions = { N: {}, Y: {}, R: { attributed: true } };

/** What a new order means to the engine. Only the spelling is checked here: the rules are the engine's. */
export function orderCommand(member: string, terms: OrderFields): OrderCommand {
  refuseUnsupported(terms);
  const side = required('Side', letter(terms, 'Side', SIDE));
  const ordType = letter(terms, 'OrdType', ORD_TYPE) ?? 'limit';
  const peg = letter(terms, 'ExecInst', PEG);
  if (ordType === 'peg' && !peg) throw new RequestError('A pegged order needs ExecInst R, M, L or U.');
  if (ordType === 'limit' && !peg) required('Price', terms.Price);
  if (terms.ExtExecInst === 'T' && (terms.DisplayIndicator ?? 'I') !== 'I') {
    throw new RequestError('An RPI Order is never displayed: DisplayIndicator must be I.');
  }
  // PegDifference is added to the peg price; the engine's offset points toward the other side.
  const difference = amount(terms, 'PegDifference');
  return withoutGaps({
    type: 'order',
    id: orderIdOf(member, required('ClOrdID', terms.ClOrdID)),
    member,
    symbol: required('Symbol', symbolOf(terms)),
    side,
    qty: required('OrderQty', shares(terms, 'OrderQty')),
    price: limitOf(terms, ordType === 'market', peg !== undefined),
    tif: letter(terms, 'TimeInForce', TIME_IN_FORCE),
    ...letter(terms, 'ExtExecInst', DESIGNATION),
    stepUp: amount(terms, 'StepUpAmount'),
    peg,
    offset: difference && side === 'sell' ? negate(difference) : difference,
    discretion: amount(terms, 'DiscretionAmount'),
    maxFloor: shares(terms, 'MaxFloor') || undefined,
    minQty: shares(terms, 'MinQty') || undefined,
    ...letter(terms, 'DisplayIndicator', DISPLAY),
    // The letters after the first choose among routing strategies, and the engine has one.
    ...letter({ RoutingInst: terms.RoutingInst?.[0] }, 'RoutingInst', ROUTING),
    ...letter(terms, 'AttributedQuote', ATTRIBUTION),
    capacity: letter(terms, 'Capacity', CAPACITY),
    account: terms.Account,
    short: SHORT[terms.Side ?? ''],
    selfTrade: letter({ PreventMatch: terms.PreventMatch?.[0] }, 'PreventMatch', SELF_TRADE),
    selfTradeGroup: terms.PreventMatch?.[2],
  });
}

/** The fields that would enter this order, for the drop copy of one that came through no port. */
export function termsOf(order: OrderCommand): OrderFields {
  const { peg, price, offset, retail, rpi } = order;
  const isImmediate = retail !== undefined || (price ?? peg) === undefined;
  return withoutGaps({
    ClOrdID: order.id,
    Account: order.account,
    Symbol: order.symbol,
    Side: order.side === 'buy' ? '1' : sellSide(order.short),
    OrderQty: String(order.qty),
    OrdType: peg ? 'P' : price === undefined ? '1' : '2',
    Price: price,
    TimeInForce: letterFor(order.tif ?? (isImmediate ? 'ioc' : 'day'), TIME_IN_FORCE),
    Capacity: letterFor(order.capacity ?? 'agency', CAPACITY),
    ExecInst: letterFor(peg, PEG),
    PegDifference: offset && order.side === 'sell' ? negate(offset) : offset,
    ExtExecInst: rpi ? 'T' : order.retailPriority ? 'X' : retail && ({ 1: 'P', 2: 'R' } as const)[retail],
    StepUpAmount: order.stepUp,
    DiscretionAmount: order.discretion,
    MaxFloor: order.maxFloor?.toString(),
    MinQty: order.minQty?.toString(),
    DisplayIndicator: order.display === false ? 'I' : undefined,
    RoutingInst: order.postOnly ? 'P' : order.routable ? 'R' : undefined,
  });
}

export function sellSide(short: ReplaceCommand['short']): string {
  return letterFor(short, SHORT) ?? '2';
}

/** What a replace means to the engine. `entered` is the order's own terms, where they are known. */
export function replaceCommand(id: string, terms: OrderFields, entered?: OrderFields): ReplaceCommand {
  refuseUnsupported(terms);
  const pegged = (entered ?? terms).ExecInst !== undefined;
  const toMarket = terms.OrdType === '1' && !pegged;
  if (entered) {
    checkSameOrder(terms, entered);
    const changed = FIXED_TERMS.find((term) => !(toMarket && term === 'OrdType') && changes(term, terms, entered));
    if (changed) throw new RequestError(`A replace cannot change ${changed}.`);
  }
  const isMarkedAgain = letter(terms, 'Side', SIDE) === 'sell' && terms.Side !== (entered?.Side ?? '2');
  const amendment = withoutGaps({
    qty: shares(terms, 'OrderQty'),
    price: limitOf(terms, toMarket, pegged),
    toMarket: toMarket || undefined,
    maxFloor: (differ(terms.MaxFloor, entered?.MaxFloor) && shares(terms, 'MaxFloor')) || undefined,
    short: isMarkedAgain ? (SHORT[terms.Side ?? ''] ?? ('long' as const)) : undefined,
  });
  if (Object.keys(amendment).length === 0) throw new RequestError('A replace needs OrderQty or Price.');
  return { type: 'replace', id, ...amendment };
}

/** A replace that names another security or side was meant for another order. It may leave the suffix out. */
function checkSameOrder(terms: OrderFields, entered: OrderFields): void {
  const { Symbol: root = entered.Symbol, SymbolSfx } = terms;
  const namesRootOnly = root === entered.Symbol && SymbolSfx === undefined;
  if (!namesRootOnly && symbolOf({ Symbol: root, SymbolSfx }) !== symbolOf(entered)) {
    throw new RequestError(`The order's Symbol is ${symbolOf(entered)}.`);
  }
  if (terms.Side !== undefined && letter(terms, 'Side', SIDE) !== letter(entered, 'Side', SIDE)) {
    throw new RequestError(`The order's Side is ${entered.Side}.`);
  }
}

function changes(term: Term, terms: OrderFields, entered: OrderFields): boolean {
  return (
    terms[term] !== undefined && differ(inEffect(term, terms[term], entered), inEffect(term, entered[term], entered))
  );
}

/** One spelling for all the values that mean the same for this order, a default and no value among them. */
function inEffect(term: Term, value: string | undefined, entered: OrderFields): string | undefined {
  switch (term) {
    case 'OrdType':
      return entered.ExecInst && (value ?? '2') === '2' ? 'P' : (value ?? '2');
    case 'TimeInForce':
      return value === '1' ? '0' : value;
    case 'ExpireTime':
      return hasExpireTime(entered) ? value : undefined;
    case 'ExtExecInst':
      return value ?? 'N';
    case 'RoutingInst':
      return value?.[0] ?? 'B';
    case 'DisplayIndicator':
      if (value !== undefined && value !== 'V' && value !== 'S') return value;
      return entered.ExecInst || entered.ExtExecInst === 'T' ? 'I' : 'V';
    default:
      return value;
  }
}

/** Other times in force ignore ExpireTime. */
export function hasExpireTime({ TimeInForce }: OrderFields): boolean {
  return TimeInForce === '6' || TimeInForce === 'T';
}

export function symbolOf({ Symbol: root, SymbolSfx: suffix }: OrderFields): string | undefined {
  return root && canonicalSymbol(root, suffix);
}

function refuseUnsupported(terms: OrderFields): void {
  const given = UNSUPPORTED_TERMS.find((term) => differ(terms[term], undefined));
  if (given) throw new RequestError(`${given} is not supported.`);
}

// Many engines fill Price in whatever the order type, with zero for "none".
function limitOf(terms: OrderFields, market: boolean, pegged: boolean): Decimal | undefined {
  if (market) return undefined;
  return pegged ? amount(terms, 'Price') : decimal(terms, 'Price');
}

function letter<Meaning>(terms: OrderFields, term: Term, letters: Letters<Meaning>): Meaning | undefined {
  const value = terms[term];
  if (value === undefined) return undefined;
  if (Object.hasOwn(letters, value)) return letters[value];
  throw new RequestError(`${term} ${value} is not supported; use ${Object.keys(letters).join(', ')}.`);
}

function letterFor<Meaning>(meaning: unknown, letters: Letters<Meaning>): string | undefined {
  return Object.keys(letters).find((value) => letters[value] === meaning);
}

const DECIMAL = /^-?(\d+(\.\d*)?|\.\d+)$/;
const ZERO = /^-?[0.]+$/;

function decimal(terms: OrderFields, term: Term): Decimal | undefined {
  const value = terms[term];
  if (value === undefined) return undefined;
  if (!DECIMAL.test(value)) throw new RequestError(`${term} ${value} is not a number.`);
  return shortest(value);
}

/** An amount of zero is no instruction. */
function amount(terms: OrderFields, term: Term): Decimal | undefined {
  const value = decimal(terms, term);
  return value === undefined || ZERO.test(value) ? undefined : value;
}

function shares(terms: OrderFields, term: Term): number | undefined {
  const value = decimal(terms, term);
  if (value === undefined) return undefined;
  if (!/^\d{1,15}$/.test(value)) throw new RequestError(`${term} ${value} is not a whole number of shares.`);
  return Number(value);
}

/** `"010.0250"` as `"10.025"`. */
function shortest(value: Decimal): Decimal {
  const [whole = '', fraction = ''] = value.replace('-', '').split('.');
  const decimals = fraction.slice(0, [...fraction].findLastIndex((digit) => digit !== '0') + 1);
  return `${value.startsWith('-') ? '-' : ''}${whole.replace(/^0+/, '') || '0'}${decimals && `.${decimals}`}`;
}

function differ(a = '0', b = '0'): boolean {
  return DECIMAL.test(a) && DECIMAL.test(b) ? shortest(a) !== shortest(b) : a !== b;
}

function negate(value: Decimal): Decimal {
  return value.startsWith('-') ? value.slice(1) : `-${value}`;
}

function required<Value>(term: Term, value: Value | undefined): Value {
  if (value === undefined) throw new RequestError(`${term} is missing.`);
  return value;
}

function withoutGaps<Shape extends object>(shape: Shape): Shape {
  const kept: Partial<Shape> = {};
  for (const key in shape) if (shape[key] !== undefined) kept[key] = shape[key];
  return kept as Shape;
}
