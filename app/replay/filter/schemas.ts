import { z } from 'zod';
import { VENUES } from './vocabulary.ts';

export const daySchema = z.iso.date('Write a day like 2026-03-02.');
export const nameSchema = z.string().trim().min(1).max(200);

export const filterSchema = z
  .object({ from: daySchema, to: daySchema, symbol: nameSchema, member: nameSchema, venue: z.enum(VENUES) })
  .partial()
  .refine(({ from, to }) => !from || !to || from <= to, 'The first day is after the last. Change one of them.');

/** `source` is the id of files that are open in Investigate. Without it, the source is the journal. */
export const scopeSchema = z.object({ source: nameSchema.optional(), filter: filterSchema.default({}) });

export const pageSchema = z.object({
  offset: z.int().min(0).default(0),
  limit: z.int().min(1).max(1_000).default(200),
});
