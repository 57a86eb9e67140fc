import type { HostContext } from '../../../host/feature.ts';
import { messageOf } from '../../../refusal.ts';

/** Runs work one piece at a time, in the order asked. A digest has one writer. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }
}

interface Chore {
  /** What has stopped if it fails, to begin a banner's sentence. */
  readonly name: string;
  readonly everyMs: number;
  readonly signal: AbortSignal;
  run(): Promise<unknown>;
}

/** Runs a chore now and again after each rest, until its signal. A failure stands as a banner until it next works. */
export function keepDoing({ banners }: HostContext, { name, everyMs, signal, run }: Chore): void {
  let timer: NodeJS.Timeout;
  const round = async (): Promise<void> => {
    try {
      await run();
      banners.clear(name);
    } catch (error) {
      if (!signal.aborted) banners.raise({ key: name, tone: 'warning', text: `${name} has stopped: ${messageOf(error)}` });
    }
    if (!signal.aborted) timer = setTimeout(round, everyMs).unref();
  };
  timer = setTimeout(round).unref();
  signal.addEventListener('abort', () => clearTimeout(timer));
}
