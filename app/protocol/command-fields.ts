import {
  CAPACITIES,
  type Command,
  MARKET_STATUSES,
  MEMBER_STATUSES,
  PEGS,
  RMO_STATUSES,
  SELF_TRADES,
  SHORT_SALES,
  SIDES,
  SLIDES,
  SYMBOL_STATUSES,
  TIMES_IN_FORCE,
} from '../../engine/commands.ts';

/** An id, member, symbol or account. */
export const MAX_NAME_LENGTH = 128;
export const MAX_DECIMAL_LENGTH = 40;

interface Choice<Value> {
  readonly kind: 'choice';
  readonly choices: readonly Value[];
  /** Other spellings that a file may use. */
  readonly aliases?: Readonly<Record<string, Value>>;
  /** What a file may write to mean that the field is not given. */
  readonly none?: RegExp;
}

interface Common {
  readonly required?: true;
  /** Other headings that a file's column may have. */
  readonly headings?: readonly string[];
}

export type FieldSpec = Common &
  ({ readonly kind: 'name' | 'names' | 'symbol' | 'decimal' | 'count' | 'flag' | 'retail' } | Choice<string>);

/** The kinds of field that give a value of this type. */
type KindFor<Value> = [Value] extends [boolean]
  ? { readonly kind: 'flag' }
  : [Value] extends [number]
    ? { readonly kind: number extends Value ? 'count' : 'retail' }
    : [Value] extends [readonly string[]]
      ? { readonly kind: 'names' }
      : string extends Value
        ? { readonly kind: 'name' | 'symbol' | 'decimal' }
        : Choice<Value>;

export type CommandOf<Type extends Command['type']> = Extract<Command, { readonly type: Type }>;

type SpecsFor<Fields> = {
  readonly [Key in Exclude<keyof Fields, 'type' | 'time'>]-?: Common &
    KindFor<NonNullable<Fields[Key]>> &
    (undefined extends Fields[Key] ? { readonly required?: never } : { readonly required: true });
};

const flag = { kind: 'flag' } as const;
const count = { kind: 'count' } as const;
const decimal = { kind: 'decimal' } as const;
const id = { kind: 'name', required: true, headings: ['order id', 'ClOrdID'] } as const;
const anyMember = { kind: 'name', headings: ['MPID', 'firm'] } as const;
const anySymbol = { kind: 'symbol', headings: ['ticker'] } as const;
const member = { ...anyMember, required: true } as const;
const symbol = { ...anySymbol, required: true } as const;
const qty = { kind: 'count', headings: ['quantity', 'shares', 'size'] } as const;
const price = { kind: 'decimal', headings: ['limit', 'limit price'] } as const;
const SHORT_ALIASES = { true: 'short', yes: 'short', y: 'short', 1: 'short', shortexempt: 'exempt' } as const;

/**
 * Every command's fields but `type` and `time`. The API's schema, the quote socket and the file readers derive from
 * this, and it fails to compile if it misses a command or a field of the engine's, or gives one the wrong kind.
 */
export const COMMAND_FIELDS: { readonly [Type in Command['type']]: SpecsFor<CommandOf<Type>> } = {
  quote: {
    symbol,
    bid: { kind: 'decimal', headings: ['bid price'] },
    ask: { kind: 'decimal', headings: ['ask price', 'offer', 'offer price'] },
  },
  order: {
    id,
    member,
    symbol,
    side: { kind: 'choice', choices: SIDES, aliases: { b: 'buy', s: 'sell' }, required: true },
    qty: { ...qty, required: true },
    price,
    tif: { kind: 'choice', choices: TIMES_IN_FORCE, headings: ['time in force'] },
    display: flag,
    retail: { kind: 'retail' },
    rpi: flag,
    stepUp: decimal,
    peg: { kind: 'choice', choices: PEGS },
    offset: decimal,
    discretion: decimal,
    maxFloor: count,
    minQty: { kind: 'count', headings: ['min quantity', 'minimum quantity'] },
    postOnly: flag,
    routable: flag,
    retailPriority: flag,
    attributed: flag,
    slide: { kind: 'choice', choices: SLIDES },
    capacity: { kind: 'choice', choices: CAPACITIES, aliases: { risklessprincipal: 'riskless' } },
    account: { kind: 'name' },
    short: { kind: 'choice', choices: SHORT_SALES, aliases: SHORT_ALIASES, none: /^(0|false|no?|long)$/i },
    selfTrade: { kind: 'choice', choices: SELF_TRADES },
    selfTradeGroup: { kind: 'name' },
    routeAsRetail: flag,
  },
  cancel: { id },
  replace: {
    id,
    qty,
    price,
    toMarket: flag,
    maxFloor: count,
    short: { kind: 'choice', choices: [...SHORT_SALES, 'long'], aliases: SHORT_ALIASES, none: /^(0|false|no?)$/i },
  },
  rmo: { member, status: { kind: 'choice', choices: RMO_STATUSES, required: true }, principal: flag },
  symbol: {
    symbol,
    status: { kind: 'choice', choices: SYMBOL_STATUSES },
    tick: decimal,
    roundLot: count,
    lowerBand: decimal,
    upperBand: decimal,
    shortSaleTest: flag,
    stale: flag,
    eligible: flag,
  },
  close: {},
  'cancel-all': { member: anyMember, symbol: anySymbol, ids: { kind: 'names' } },
  member: { member, status: { kind: 'choice', choices: MEMBER_STATUSES }, maxQty: count, maxValue: decimal },
  market: { status: { kind: 'choice', choices: MARKET_STATUSES }, collar: decimal, listedOnly: flag },
  break: { symbol, tradeId: { kind: 'name', required: true } },
};

export const COMMAND_TYPES = Object.keys(COMMAND_FIELDS) as Command['type'][];

/** One command's fields, each made into what a reader needs. */
export function mapFields<Made>(type: Command['type'], make: (spec: FieldSpec) => Made): Record<string, Made> {
  const specs: Readonly<Record<string, FieldSpec>> = COMMAND_FIELDS[type];
  return Object.fromEntries(Object.entries(specs).map(([key, spec]) => [key, make(spec)]));
}
