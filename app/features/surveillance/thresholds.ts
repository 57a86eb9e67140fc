import { z } from 'zod';
import { ALERT_NAMES, THRESHOLD_NAMES, THRESHOLDS, type ThresholdName, type Thresholds } from './vocabulary.ts';

function schemaOf(name: ThresholdName): z.ZodDefault<z.ZodInt> {
  const { kind, label, standard, least, most } = THRESHOLDS[name];
  const error = `${ALERT_NAMES[kind]}: "${label}" must be a whole number from ${least} to ${most}.`;
  return z.int({ error }).min(least).max(most).default(standard);
}

/** A threshold that is left out takes its standard value. */
export const thresholdsSchema = z.strictObject(
  Object.fromEntries(THRESHOLD_NAMES.map((name) => [name, schemaOf(name)])),
) as unknown as z.ZodType<Thresholds, Partial<Thresholds>>;

export const STANDARD_THRESHOLDS: Thresholds = thresholdsSchema.parse({});
