import { type OrderCommand, PEGS, type Peg, TIMES_IN_FORCE, type TimeInForce } from '../../../engine/commands.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';

/** The fields of an order that depend on its type. Every order also has a symbol, member, side and size. */
export type FieldName =
  | 'hidden'
  | Exclude<keyof OrderCommand, 'type' | 'time' | 'symbol' | 'member' | 'side' | 'qty' | 'retail' | 'rpi' | 'display'>;

/** What the ticket asks for one type of order. */
export interface OrderForm {
  readonly title: string;
  /** What choosing the type already says. */
  readonly implies?: Pick<OrderCommand, 'retail' | 'rpi' | 'display'>;
  /** Always in view. */
  readonly main: readonly FieldName[];
  /** Under "More instructions". */
  readonly more: readonly FieldName[];
  /** The first of each is the default. A peg of `''` is none. */
  readonly pegs?: readonly (Peg | '')[];
  readonly tifs?: readonly TimeInForce[];
  /** What a blank limit means, where it may be blank. */
  readonly noLimit?: string;
}

const RECORD: readonly FieldName[] = ['short', 'selfTrade', 'selfTradeGroup', 'capacity', 'account', 'id'];
const RESTING: readonly FieldName[] = ['discretion', 'minQty', 'slide'];

export const LIMIT: OrderForm = {
  title: 'Limit',
  main: ['price', 'tif', 'maxFloor'],
  more: [...RESTING, ...RECORD, 'postOnly', 'routable'],
  tifs: TIMES_IN_FORCE,
};

const BASE_FORMS: readonly OrderForm[] = [
  LIMIT,
  { ...LIMIT, title: 'Hidden limit', implies: { display: false }, main: ['price', 'tif'] },
  { title: 'Market', main: ['tif'], more: ['minQty', ...RECORD, 'routable'], tifs: ['ioc', 'fok'] },
  {
    title: 'Pegged',
    main: ['price', 'peg', 'offset'],
    more: ['tif', ...RESTING, ...RECORD, 'postOnly'],
    pegs: PEGS,
    tifs: TIMES_IN_FORCE,
  },
];

/** The types of order that a rulebook has, each with only the fields that it allows. */
export function formsFor(rulebook: Rulebook): OrderForm[] {
  return [...BASE_FORMS, ...retailForms(rulebook), ...rpiForms(rulebook)];
}

function retailForms({ venue, retailPegs, retailMayRest, retailPriority }: Rulebook): OrderForm[] {
  const type1: OrderForm = {
    title: 'Retail Type 1',
    implies: { retail: 1 },
    main: ['price', ...onlyIf(retailPegs.length > 0, 'peg')],
    more: ['minQty', ...RECORD],
    pegs: ['', ...retailPegs],
    noLimit: 'Market',
  };
  const type2: OrderForm = {
    ...type1,
    title: 'Retail Type 2',
    implies: { retail: 2 },
    main: [...type1.main, ...onlyIf(retailMayRest, 'tif')],
    more: [
      ...onlyIf(retailMayRest, 'maxFloor', 'discretion', 'slide'),
      ...type1.more,
      'routable',
      ...onlyIf(venue === 'EDGX', 'routeAsRetail'),
      ...onlyIf(retailMayRest, 'postOnly', 'hidden'),
      ...onlyIf(retailPriority, 'retailPriority', 'attributed'),
    ],
    tifs: ['ioc', 'day', 'fok'],
  };
  return [type1, type2];
}

function rpiForms({ rpiPegs, stepUp }: Rulebook): OrderForm[] {
  const rpi: OrderForm = {
    title: 'RPI',
    implies: { rpi: true },
    main: ['price', 'peg', 'offset'],
    more: ['minQty', 'slide', ...RECORD, 'postOnly'],
    pegs: ['', ...rpiPegs],
  };
  return stepUp ? [rpi, { ...rpi, title: 'Enhanced RPI', main: ['price', 'stepUp', 'peg', 'offset'] }] : [rpi];
}

const onlyIf = (isOffered: boolean, ...names: FieldName[]): FieldName[] => (isOffered ? names : []);
