import { z } from 'zod';
import type { Command } from '../../engine/commands.ts';
import { parseTime } from '../runtime/time/instant.ts';
import {
  COMMAND_TYPES,
  type CommandOf,
  type FieldSpec,
  MAX_DECIMAL_LENGTH,
  MAX_NAME_LENGTH,
  mapFields,
} from './command-fields.ts';
import { canonicalSymbol } from './symbology.ts';
import { tidy } from './tidy.ts';

// Text is taken as the file readers take it, or a replay of the journal would differ from the live day.
const spelled = (spell: (text: string) => string): z.ZodString =>
  z.string().max(MAX_NAME_LENGTH).overwrite(spell).min(1).max(MAX_NAME_LENGTH);

export const nameSchema = spelled((text) => tidy(text).normalize('NFC'));
export const decimalSchema = z
  .string()
  .max(MAX_DECIMAL_LENGTH)
  .regex(/^-?(\d+\.?\d*|\.\d+)$/, 'expected decimal text such as "10.025"');

const time = z
  .string()
  .refine((text) => parseTime(text) !== undefined, 'expected ISO 8601 with an offset')
  .optional();

const KINDS: Readonly<Record<Exclude<FieldSpec['kind'], 'choice'>, z.ZodType>> = {
  name: nameSchema,
  names: z.array(nameSchema),
  symbol: spelled((text) => canonicalSymbol(tidy(text))),
  decimal: decimalSchema,
  count: z.number(),
  flag: z.boolean(),
  retail: z.literal([1, 2]),
};

function fieldSchema(spec: FieldSpec): z.ZodType {
  const schema = spec.kind === 'choice' ? z.enum(spec.choices) : KINDS[spec.kind];
  return spec.required ? schema : schema.optional();
}

type Exactly<Value> = z.ZodType<Value, Value>;
type ShapeOf<Fields> = {
  -readonly [Key in keyof Fields]-?: undefined extends Fields[Key]
    ? z.ZodOptional<Exactly<NonNullable<Fields[Key]>>>
    : Exactly<Fields[Key]>;
};
type SchemaOf<Type extends Command['type']> = z.ZodObject<ShapeOf<CommandOf<Type>>, z.core.$strict>;

function schemaOf<Type extends Command['type']>(type: Type): SchemaOf<Type> {
  return z.strictObject({ type: z.literal(type), time, ...mapFields(type, fieldSchema) }) as unknown as SchemaOf<Type>;
}

export const quoteSchema = schemaOf('quote');
export const orderSchema = schemaOf('order');
export const cancelSchema = schemaOf('cancel');
export const replaceSchema = schemaOf('replace');
export const symbolSchema = schemaOf('symbol');
export const closeSchema = schemaOf('close');
export const cancelAllSchema = schemaOf('cancel-all');
export const memberSchema = schemaOf('member');
export const marketSchema = schemaOf('market');
export const breakSchema = schemaOf('break');

/**
 * The shape of a command. Its values are the engine's to judge, so a quantity of 0 or a price of 10.00001 passes here
 * and becomes a `rejected` event.
 */
export const commandSchema = z.discriminatedUnion(
  'type',
  COMMAND_TYPES.map(schemaOf) as unknown as [z.ZodObject],
) as unknown as Exactly<Command>;
