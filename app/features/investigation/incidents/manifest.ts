import { z } from 'zod';
import { RULEBOOK_NAMES } from '../../../../engine/rulebooks.ts';
import { hintsSchema } from '../../../formats/hints-schema.ts';
import { SHA256_HEX } from '../../../store/sha256.ts';
import { INCIDENT_STATES } from './vocabulary.ts';

/** An archive is a zip file whose first part has this name, which is how it is told from a workbook. */
export const MANIFEST = 'rpi-incident.json';
export const ARCHIVE_FORMAT = 1;

/** Without its 64-bit extension, a zip file ends here. */
export const MAX_ARCHIVE_BYTES = 2 ** 32 - 2 ** 24;

const name = z.string().max(300);
const sha256 = z.string().regex(SHA256_HEX);

export const spotSchema = z.object({
  seq: z.int().min(0),
  time: name.nullish(),
  symbol: name.optional(),
  order: name.optional(),
  member: name.optional(),
});

export const manifestSchema = z.object({
  format: z.literal(ARCHIVE_FORMAT),
  version: name,
  exportedAt: name,
  exportedBy: name,
  incident: z.object({
    id: z.int(),
    title: name,
    owner: name,
    state: z.enum(INCIDENT_STATES),
    openedAt: name,
    notes: z.array(z.object({ id: z.int(), author: name, writtenAt: name, text: z.string() })),
    bookmarks: z.array(spotSchema.extend({ id: z.int(), label: name })),
  }),
  /** The whole record is written, for a reader with no console. */
  rulebook: z.object({ name: z.enum(RULEBOOK_NAMES) }),
  hints: hintsSchema,
  inputs: z
    .array(z.object({ part: name, name, sha256, bytes: z.int().min(0) }))
    .min(1)
    .max(200),
  digest: sha256,
});

export type Manifest = z.infer<typeof manifestSchema>;
