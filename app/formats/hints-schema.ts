import { z } from 'zod';
import { MAX_NAME_LENGTH } from '../protocol/command-fields.ts';
import type { Hints } from './common/options.ts';

const name = z.string().min(1).max(MAX_NAME_LENGTH);

export const hintsSchema = z.strictObject({
  date: z.iso
    .date()
    .refine((day) => day >= '1970' && day < '2262', 'expected a year from 1970 to 2261')
    .optional(),
  symbol: name.optional(),
  encoding: name.optional(),
  dateOrder: z.enum(['mdy', 'dmy']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
}) satisfies z.ZodType<Hints>;
