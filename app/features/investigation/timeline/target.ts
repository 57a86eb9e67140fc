import { z } from 'zod';

const seq = z.int().min(0);
const direction = z.enum(['back', 'forward']);

/** A way of saying where the cursor should go. */
export const targetSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('seq'), seq }),
  z.object({ kind: z.literal('clock'), epochMs: z.int().min(0).max(9e12) }),
  z.object({ kind: z.literal('step'), from: seq, direction }),
  z.object({ kind: z.literal('trade'), from: seq, direction }),
  /** `anySymbol` lets a time lead to another symbol than the one on show. */
  z.object({ kind: z.literal('text'), text: z.string().trim().min(1).max(300), anySymbol: z.boolean().optional() }),
]);

export type Target = z.infer<typeof targetSchema>;
