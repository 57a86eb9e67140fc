/**
 * Something a person asked for cannot be done, and the message tells them why.
 * Shells show it as it is. Any other error is a fault of ours and is reported as one.
 */
export class Refusal extends Error {
  override readonly name: string = 'Refusal';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
