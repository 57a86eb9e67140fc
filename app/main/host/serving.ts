import { z } from 'zod';

const PORTS = 'A port is from 1 to 65535.';
const path = z.string().trim().max(1_000);

/** `serve` as a setting of the desktop. An empty `cert` and `key` mean no TLS. */
export const servingSchema = z.object({
  enabled: z.boolean(),
  host: z.string().trim().min(1, 'Give an address.').max(255),
  port: z.int(PORTS).min(1, PORTS).max(65_535, PORTS),
  cert: path,
  key: path,
});

export type ServingSetting = z.infer<typeof servingSchema>;

export interface ServingState {
  readonly setting: ServingSetting;
  /** Absent while it is off, or could not start. */
  readonly url?: string;
}
