import type { EngineEvent, TradeEvent } from '../../../engine/events.ts';
import { COMMAND_TYPES, type FieldSpec, mapFields } from '../../protocol/command-fields.ts';
import { SHAPE_COLUMNS } from '../../runtime/parquet/shape.ts';
import type { ColumnKind, Columns } from '../../runtime/parquet/table.ts';

const KIND_OF_FIELD: Readonly<Record<FieldSpec['kind'], ColumnKind>> = {
  name: 'text',
  symbol: 'text',
  choice: 'text',
  decimal: 'decimal',
  count: 'int',
  retail: 'int',
  flag: 'flag',
  names: 'json',
};

/** A column for each field of any command. */
export const COMMAND_FIELD_COLUMNS: Columns = Object.assign(
  { time: 'time', type: 'text', symbol: 'text' },
  ...COMMAND_TYPES.map((type) => mapFields(type, ({ kind }) => KIND_OF_FIELD[kind])),
);

type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;

const TRADE_FIELD_COLUMNS: Readonly<Record<Exclude<keyof TradeEvent, 'type'>, ColumnKind>> = {
  seq: 'long',
  tradeId: 'text',
  symbol: 'text',
  side: 'text',
  qty: 'int',
  price: 'decimal',
  taker: 'text',
  maker: 'text',
  takerMember: 'text',
  makerMember: 'text',
  takerLeaves: 'int',
  makerLeaves: 'int',
  basis: 'text',
  interest: 'text',
  nbb: 'decimal',
  nbo: 'decimal',
  retail: 'int',
  improvement: 'decimal',
  passed: 'text',
  passedPrice: 'decimal',
  outsideProgram: 'flag',
};

/** A column for each field of any event. It fails to compile if it misses one. */
export const EVENT_FIELD_COLUMNS: Readonly<Record<KeyOfAny<EngineEvent>, ColumnKind>> = {
  type: 'text',
  id: 'text',
  ...TRADE_FIELD_COLUMNS,
  leaves: 'int',
  bid: 'decimal',
  ask: 'decimal',
  reason: 'text',
  text: 'text',
  decrement: 'int',
  isRetail: 'flag',
  low: 'decimal',
  high: 'decimal',
  last: 'decimal',
};

export const COMMAND_COLUMNS: Columns = {
  run: 'int',
  seq: 'long',
  ...COMMAND_FIELD_COLUMNS,
  source: 'text',
  line: 'long',
  events: 'int',
  isMarketData: 'flag',
  notes: 'text',
  records: 'text',
  ...SHAPE_COLUMNS,
};

export const EVENT_COLUMNS: Columns = {
  run: 'int',
  seq: 'long',
  place: 'int',
  time: 'time',
  ...(EVENT_FIELD_COLUMNS as Columns),
  ...SHAPE_COLUMNS,
};

export const TRADE_COLUMNS: Columns = {
  run: 'int',
  time: 'time',
  ...TRADE_FIELD_COLUMNS,
  programImprovement: 'decimal',
  broken: 'flag',
};
