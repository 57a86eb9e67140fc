import {
  CAPACITIES,
  type OrderCommand,
  SELF_TRADES,
  SHORT_SALES,
  type Side,
  SLIDES,
} from '../../../engine/commands.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';
import { PEG_NAMES, SELF_TRADE_NAMES, SHORT_NAMES } from '../../trading/words.ts';
import { readPrice, readShares, readSymbol } from '../entry/typed.ts';
import type { FieldName, OrderForm } from './forms.ts';

/** The ticket as it is typed. A field that the chosen type lacks keeps its text, and is not sent. */
export interface Draft extends Partial<Record<FieldName, string>> {
  readonly title: string;
  readonly symbol: string;
  readonly member: string;
  readonly side: Side;
  readonly qty: string;
}

export interface Field {
  readonly name: FieldName;
  readonly label: string;
  readonly kind: 'price' | 'shares' | 'text' | 'choice' | 'flag';
  /** For a flag, `''` or `'yes'`. */
  readonly value: string;
  readonly isMain: boolean;
  /** Whether it says more than leaving it alone would. */
  readonly isSet: boolean;
  readonly isRequired: boolean;
  /** What leaving it blank means. */
  readonly blank: string;
  readonly choices: readonly (readonly [value: string, text: string])[];
}

const FIELDS: Readonly<Record<FieldName, readonly [label: string, kind: Field['kind']]>> = {
  price: ['Limit', 'price'],
  tif: ['Time in force', 'choice'],
  peg: ['Peg', 'choice'],
  offset: ['Offset', 'price'],
  stepUp: ['Step-up', 'price'],
  maxFloor: ['Max floor', 'shares'],
  discretion: ['Discretion', 'price'],
  minQty: ['Minimum', 'shares'],
  slide: ['If it would lock', 'choice'],
  capacity: ['Capacity', 'choice'],
  account: ['Account', 'text'],
  id: ['Order id', 'text'],
  short: ['Short sale', 'choice'],
  selfTrade: ['Self-trade', 'choice'],
  selfTradeGroup: ['Self-trade group', 'text'],
  routeAsRetail: ['Do not route as retail', 'flag'],
  hidden: ['Hidden', 'flag'],
  postOnly: ['Post Only', 'flag'],
  routable: ['Routable', 'flag'],
  retailPriority: ['Retail Priority', 'flag'],
  attributed: ['Attributed', 'flag'],
};

const CHOICE_NAMES: Readonly<Record<string, string>> = {
  ...PEG_NAMES,
  ...SELF_TRADE_NAMES,
  ...SHORT_NAMES,
  '': 'None',
  day: 'Day',
  ioc: 'IOC',
  fok: 'FOK',
  display: 'Slide',
  adjust: 'Price Adjust',
  cancel: 'Cancel',
  agency: 'Agency',
  riskless: 'Riskless',
  principal: 'Principal',
};

/** The fields that the ticket shows now, which are exactly those that it sends. */
export function fieldsOf(draft: Draft, form: OrderForm, rulebook: Rulebook): Field[] {
  const choices: Partial<Record<FieldName, readonly string[]>> = {
    peg: form.pegs,
    tif: form.tifs,
    slide: SLIDES,
    short: ['', ...SHORT_SALES],
    selfTrade: ['', ...SELF_TRADES],
    capacity: form.implies?.retail ? rulebook.retailCapacities : CAPACITIES,
  };
  const valueIn = (name: FieldName): string => {
    const typed = draft[name] ?? '';
    const offered = choices[name];
    return !offered || offered.includes(typed) ? typed : (offered[0] ?? '');
  };
  const peg = form.main.includes('peg') ? valueIn('peg') : '';
  const required: Partial<Record<FieldName, boolean>> = {
    price: peg === '' && !form.noLimit,
    offset: form.implies?.rpi,
    stepUp: true,
  };
  const blanks: Partial<Record<FieldName, string>> = {
    price: peg === '' ? form.noLimit : undefined,
    id: 'Automatic',
    maxFloor: 'Show all',
  };
  const applies: Partial<Record<FieldName, boolean>> = {
    offset: peg === 'primary',
    short: draft.side === 'sell',
    selfTradeGroup: valueIn('selfTrade') !== '',
    routeAsRetail: valueIn('routable') !== '',
  };
  return [...form.main, ...form.more]
    .filter((name) => applies[name] ?? true)
    .map((name) => ({
      name,
      label: FIELDS[name][0],
      kind: FIELDS[name][1],
      value: valueIn(name),
      isMain: form.main.includes(name),
      isSet: valueIn(name).trim() !== (choices[name]?.[0] ?? ''),
      isRequired: required[name] ?? false,
      blank: blanks[name] ?? 'None',
      choices: (choices[name] ?? []).map((value) => [value, CHOICE_NAMES[value] ?? value]),
    }));
}

/** Throws, in words for the person, at the first field that cannot be read. */
export function orderOf(draft: Draft, form: OrderForm, fields: readonly Field[]): Omit<OrderCommand, 'id'> {
  const [symbol, member, qty] = [readSymbol(draft.symbol), draft.member.trim(), readShares('Shares', draft.qty)];
  if (member === '') throw new Error('Give the member whose order this is.');
  if (qty === undefined) throw new Error('Give the number of shares.');
  const terms = Object.fromEntries(fields.flatMap(termOf));
  return { type: 'order', symbol, member, side: draft.side, qty, ...form.implies, ...terms };
}

function termOf({ name, label, kind, value, isRequired }: Field): [string, unknown][] {
  if (value.trim() === '') {
    // A limit order with its limit forgotten must never go out as a market order.
    if (isRequired) throw new Error(`Give the ${label.toLowerCase()}.`);
    return [];
  }
  if (name === 'hidden') return [['display', false]];
  if (name === 'routeAsRetail') return [[name, false]];
  if (kind === 'price') return [[name, readPrice(label, value)]];
  if (kind === 'shares') return [[name, readShares(label, value)]];
  return [[name, kind === 'flag' || value.trim()]];
}
