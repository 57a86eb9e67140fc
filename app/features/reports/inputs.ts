import { z } from 'zod';
import { BANDS, BUCKETS, FILL_KINDS, STEP_UPS, VENUES } from './terms.ts';

const day = z.iso.date('Write a day like 2026-03-02.');
const name = z.string().trim().min(1).max(200);

export const filterSchema = z
  .object({ from: day, to: day, symbol: name, member: name, venue: z.enum(VENUES) })
  .partial()
  .refine(({ from, to }) => !from || !to || from <= to, 'The first day is after the last. Change one of them.');

export const drillSchema = z
  .object({
    from: day,
    to: day,
    symbol: name,
    bucket: z.int().min(0).lt(BUCKETS.length),
    kinds: z.array(z.enum(FILL_KINDS)).max(FILL_KINDS.length).readonly(),
    band: z.enum(BANDS),
    stepUps: z.array(z.enum(STEP_UPS)).max(STEP_UPS.length).readonly(),
  })
  .partial();

/** `source` is the id of files that are open in Investigate. Without it, the source is the journal. */
export const scopeSchema = z.object({ source: name.optional(), filter: filterSchema.default({}) });

export const pageSchema = z.object({
  offset: z.int().min(0).default(0),
  limit: z.int().min(1).max(1_000).default(200),
});
