import type { MessagePort } from 'node:worker_threads';
import { messageOf, Refusal } from '../refusal.ts';
import type { AddonLock } from './addon-lock.ts';

/**
 * - `resident` lives as long as something is open, and answers over a port in its input.
 * - `long` takes seconds or minutes.
 * - `part` is one core's share of a larger job. Parts may run in turn, so one must never wait for another.
 * - `short` takes a moment, while someone waits.
 *
 * A job gets threads only from lanes after its own, which rules out deadlock. Any other job it starts runs in place.
 */
export const LANES = ['resident', 'long', 'part', 'short'] as const;
export type Lane = (typeof LANES)[number];

/** From the pool to a thread. Input and result go over `port`, so a subjob's never pass through the main thread. */
export interface Assignment {
  readonly lane: Lane;
  readonly port: MessagePort;
  readonly subjobs: MessagePort;
}

/** What the pool gives Piscina. */
export interface Task extends Assignment {
  readonly addonLock: AddonLock;
}

/** From a job to the pool. Any message on `control` cancels; the pool answers there with a `Failure` or nothing. */
export interface Subjob {
  readonly lane: Lane;
  readonly port: MessagePort;
  readonly control: MessagePort;
}

export interface JobRequest {
  readonly module: string;
  readonly name: string;
  readonly input: unknown;
}

export type JobMessage = { readonly progress: unknown } | { readonly result: unknown } | { readonly failure: Failure };

/** An error as it crosses threads, where cloning would lose its class and its `code`. */
export interface Failure {
  readonly isRefusal: boolean;
  readonly message: string;
  readonly stack?: string;
  readonly code?: string;
}

export function failureOf(error: unknown): Failure {
  const { stack, code }: Partial<NodeJS.ErrnoException> = error instanceof Error ? error : {};
  return { isRefusal: error instanceof Refusal, message: messageOf(error), stack, code };
}

export function errorOf({ isRefusal, message, stack, code }: Failure): Error {
  return isRefusal ? new Refusal(message) : Object.assign(new Error(message), { stack, code });
}

export function cancelled(): Refusal {
  return new Refusal('The work was cancelled.');
}
