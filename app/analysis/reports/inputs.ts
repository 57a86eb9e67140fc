import { z } from 'zod';
import { RULEBOOK_NAMES } from '../../../engine/rulebooks.ts';
import { fileHandleSchema, type Files } from '../../host/files.ts';
import type { FileSource } from './digest/sources.ts';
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

export const hintsSchema = z
  .object({
    date: day,
    symbol: name,
    encoding: name,
    dateOrder: z.enum(['mdy', 'dmy']),
    decimal: z.enum(['point', 'comma']),
  })
  .partial();

/** Files as they are open in Investigate: one session, so that a command's number is the same here as there. */
export const openedSchema = z.object({
  files: z.array(fileHandleSchema).min(1).max(100).readonly(),
  rulebook: z.enum(RULEBOOK_NAMES),
  hints: hintsSchema.default({}),
});

export type Opened = z.output<typeof openedSchema>;

export function sourceOfOpened(files: Files, opened: Opened): FileSource {
  return { paths: opened.files.map((file) => files.pathOf(file)), rulebook: opened.rulebook, hints: opened.hints };
}
