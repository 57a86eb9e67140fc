import { z } from 'zod';
import {
  CAPACITIES,
  type Command,
  PEGS,
  RMO_STATUSES,
  SIDES,
  SLIDES,
  SYMBOL_STATUSES,
  TIMES_IN_FORCE,
} from '../../engine/commands.ts';
import { MAX_DECIMAL_LENGTH, MAX_NAME_LENGTH } from '../formats/limits.ts';
import { parseTime } from '../runtime/time/instant.ts';

const name = z.string().min(1).max(MAX_NAME_LENGTH);
const decimal = z
  .string()
  .max(MAX_DECIMAL_LENGTH)
  .regex(/^-?(\d+\.?\d*|\.\d+)$/, 'expected decimal text such as "10.025"');
const time = z
  .string()
  .refine((text) => parseTime(text) !== undefined, 'expected ISO 8601 with an offset')
  .optional();
const flag = z.boolean().optional();

export const quoteSchema = z.strictObject({
  type: z.literal('quote'),
  time,
  symbol: name,
  bid: decimal.optional(),
  ask: decimal.optional(),
});

export const orderSchema = z.strictObject({
  type: z.literal('order'),
  time,
  id: name,
  member: name,
  symbol: name,
  side: z.enum(SIDES),
  qty: z.number(),
  price: decimal.optional(),
  tif: z.enum(TIMES_IN_FORCE).optional(),
  display: flag,
  retail: z.literal([1, 2]).optional(),
  rpi: flag,
  stepUp: decimal.optional(),
  peg: z.enum(PEGS).optional(),
  offset: decimal.optional(),
  discretion: decimal.optional(),
  maxFloor: z.number().optional(),
  minQty: z.number().optional(),
  postOnly: flag,
  routable: flag,
  retailPriority: flag,
  attributed: flag,
  slide: z.enum(SLIDES).optional(),
  capacity: z.enum(CAPACITIES).optional(),
  account: name.optional(),
});

export const cancelSchema = z.strictObject({ type: z.literal('cancel'), time, id: name });

export const replaceSchema = z.strictObject({
  type: z.literal('replace'),
  time,
  id: name,
  qty: z.number().optional(),
  price: decimal.optional(),
});

export const rmoSchema = z.strictObject({
  type: z.literal('rmo'),
  time,
  member: name,
  status: z.enum(RMO_STATUSES),
  principal: flag,
});

export const symbolSchema = z.strictObject({
  type: z.literal('symbol'),
  time,
  symbol: name,
  status: z.enum(SYMBOL_STATUSES).optional(),
  tick: decimal.optional(),
  roundLot: z.number().optional(),
});

export const closeSchema = z.strictObject({ type: z.literal('close'), time });

/**
 * The shape of a command. Its values are the engine's to judge, so a quantity of 0 or a price of 10.00001 passes here
 * and becomes a `rejected` event.
 */
export const commandSchema = z.discriminatedUnion('type', [
  quoteSchema,
  orderSchema,
  cancelSchema,
  replaceSchema,
  rmoSchema,
  symbolSchema,
  closeSchema,
]) satisfies z.ZodType<Command>;
