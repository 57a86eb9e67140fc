import { SignedOut } from '../../runtime/dispatch.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { Failure, Reply } from './api.ts';

/** A reply that is already JSON, so that many callers can be sent it for the cost of one. */
export class EncodedReply {
  readonly json: string;

  constructor(result: unknown) {
    this.json = JSON.stringify({ result } satisfies Reply);
  }
}

/** The outcome of `work` as a `Reply` in JSON. Both shells send this text, so screens get the same values from each. */
export async function encodeReply(work: () => unknown): Promise<string> {
  try {
    const result = await work();
    return (result instanceof EncodedReply ? result : new EncodedReply(result)).json;
  } catch (error) {
    return JSON.stringify({ failure: failureOf(error) } satisfies Reply);
  }
}

function failureOf(error: unknown): Failure {
  if (error instanceof Refusal) {
    return { kind: error instanceof SignedOut ? 'signed-out' : 'refused', message: error.message };
  }
  console.error(error);
  return { kind: 'fault', message: `The console met a fault of its own: ${messageOf(error)}` };
}
