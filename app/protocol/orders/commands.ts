import type { Capacity, OrderCommand, Peg, ReplaceCommand, Side, TimeInForce } from '../../../engine/commands.ts';
import type { Decimal } from '../../../engine/price.ts';
import { canonicalSymbol } from '../symbology.ts';
import { FIXED_TERMS, type OrderFields, orderIdOf, RequestError, type Term, UNSUPPORTED_TERMS } from './request.ts';

type Letters<Meaning> = Readonly<Record<string, Meaning>>;
type Instructions = Letters<Partial<OrderCommand>>;

export const SIDE: Letters<Side> = { 1: 'buy', 2: 'sell', 5: 'sell', 6: 'sell' };
const ORD_TYPE: Letters<'market' | 'limit' | 'peg'> = { 1: 'market', 2: 'limit', P: 'peg' };
const CAPACITY: Letters<Capacity> = { A: 'agency', P: 'principal', R: 'riskless' };
const PEG: Letters<Peg> = { R: 'primary', M: 'midpoint', L: 'midpoint-inside', U: 'supplemental' };

// The venue has one session a day, so good-till-cancel, extended-day and regular-hours orders all last that day.
const TIME_IN_FORCE: Letters<TimeInForce> = { 0: 'day', 1: 'day', 3: 'ioc', 4: 'fok', 5: 'day', R: 'day' };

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
  });
}

/** A replace changes size and price. `entered` is the order's own terms, where they are known. */
export function replaceCommand(id: string, terms: OrderFields, entered?: OrderFields): ReplaceCommand {
  refuseUnsupported(terms);
  if (entered) {
    checkSameOrder(terms, entered);
    const changed = FIXED_TERMS.find((term) => terms[term] !== undefined && differ(terms[term], entered[term]));
    if (changed) throw new RequestError(`A replace cannot change ${changed}.`);
  }
  const qty = shares(terms, 'OrderQty');
  const price = limitOf(terms, false, (entered ?? terms).ExecInst !== undefined);
  if (qty === undefined && price === undefined) throw new RequestError('A replace needs OrderQty or Price.');
  return withoutGaps({ type: 'replace', id, qty, price });
}

/** A cancel or replace that names another symbol or side was meant for another order. */
export function checkSameOrder(terms: OrderFields, entered: OrderFields): void {
  const namesRootOnly = terms.Symbol === entered.Symbol && terms.SymbolSfx === undefined;
  if (terms.Symbol !== undefined && symbolOf(terms) !== symbolOf(entered) && !namesRootOnly) {
    throw new RequestError(`The order's Symbol is ${symbolOf(entered)}.`);
  }
  if (terms.Side !== undefined && letter(terms, 'Side', SIDE) !== letter(entered, 'Side', SIDE)) {
    throw new RequestError(`The order's Side is ${entered.Side}.`);
  }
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
  return Object.fromEntries(Object.entries(shape).filter(([, value]) => value !== undefined)) as Shape;
}
