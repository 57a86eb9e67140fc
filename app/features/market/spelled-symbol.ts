import type { z } from 'zod';
import { nameSchema } from '../../protocol/command-schema.ts';
import type { Venue } from '../../venue/venue.ts';

/** Reads a symbol, however it was typed, as today's journal spells it. */
export function spelledSymbol(venue: Venue): z.ZodString {
  return nameSchema.overwrite((text) => venue.spelling(text));
}
