import type { Status } from './status.ts';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Question {
  readonly message: string;
  readonly detail: string;
}

export interface LifecycleParts {
  status(): Status;
  hideWindow(): void;
  /** Resolves to whether the person chose to quit. */
  ask(question: Question): Promise<boolean>;
  /** Closes the market and ends the process. */
  shutDown(): Promise<void>;
}

/** What closing the window, quitting and being told to stop each lead to. */
export class Lifecycle {
  readonly #parts: LifecycleParts;
  #isAsking = false;
  #stopping: Promise<void> | undefined;

  constructor(parts: LifecycleParts) {
    this.#parts = parts;
  }

  /** The demo alone is not worth keeping, so it ends with its window. */
  closeWindow(): void {
    if (this.#stopping) return;
    if (this.#parts.status().isLive) this.#parts.hideWindow();
    else void this.stop();
  }

  async quit(): Promise<void> {
    if (this.#stopping || this.#isAsking) return;
    const status = this.#parts.status();
    this.#isAsking = true;
    try {
      if (!status.isLive || (await this.#parts.ask(quitQuestion(status)))) await this.stop();
    } finally {
      this.#isAsking = false;
    }
  }

  /** For a signal or the machine's shutdown, where nobody is there to ask. A repeat waits for the first. */
  stop(): Promise<void> {
    this.#stopping ??= this.#parts.shutDown();
    return this.#stopping;
  }
}

function quitQuestion({ servedAt }: Status): Question {
  const team = servedAt ? ` So are the operators at ${servedAt}.` : '';
  return {
    message: 'Quit and stop the market?',
    detail: `Matching stops and members are disconnected.${team} Every record is kept. To leave the market running, close the window instead.`,
  };
}
