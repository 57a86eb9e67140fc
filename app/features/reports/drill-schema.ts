import { z } from 'zod';
import { daySchema, nameSchema } from '../../replay/filter/schemas.ts';
import { BANDS, BUCKETS, FILL_KINDS, STEP_UPS } from './statistics/vocabulary.ts';

export const drillSchema = z
  .object({
    from: daySchema,
    to: daySchema,
    symbol: nameSchema,
    member: nameSchema,
    provider: nameSchema,
    readTo: z.object({ session: z.int(), seq: z.int() }),
    bucket: z.int().min(0).lt(BUCKETS.length),
    kinds: z.array(z.enum(FILL_KINDS)).max(FILL_KINDS.length).readonly(),
    band: z.enum(BANDS),
    stepUps: z.array(z.enum(STEP_UPS)).max(STEP_UPS.length).readonly(),
  })
  .partial();
