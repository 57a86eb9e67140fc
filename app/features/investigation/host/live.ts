import type { HostContext } from '../../../venue/feature.ts';
import type { Explanation, Question } from '../explain/vocabulary.ts';
import { RemoteTimeline } from './remote.ts';

/** A question never waits for more commands than this to be read. A day shorter than this is left until asked about. */
const MOST_BEHIND = 25_000;

/** Keeps a timeline of the running day not far behind the journal, so that the live tape's Why is prompt at any hour. */
export class LiveTimeline {
  readonly #context: HostContext;
  #followed: { readonly dayId: number; readonly remote: RemoteTimeline; seq: number } | undefined;
  #isCatchingUp = false;
  #closing: Promise<unknown> = Promise.resolve();
  #isStopped = false;

  constructor(context: HostContext) {
    this.#context = context;
  }

  /** Call it at the start and after each commit. */
  follow(): void {
    const { day, engine } = this.#context.venue;
    const behind = engine.seq - (this.#followed?.dayId === day.id ? this.#followed.seq : 0);
    if (behind < MOST_BEHIND || this.#isCatchingUp || this.#isStopped) return;
    const followed = this.#timelineOf(day.id);
    followed.seq = engine.seq;
    this.#isCatchingUp = true;
    // Whatever is wrong will be told to the next person who asks.
    void followed.remote
      .ask('catchUp')
      .catch(() => undefined)
      .then(() => (this.#isCatchingUp = false));
  }

  async why(dayId: number, question: Question): Promise<Explanation> {
    const { remote } = this.#timelineOf(dayId);
    await remote.ask('catchUp');
    return remote.ask('why', question);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#close();
    await this.#closing;
  }

  #timelineOf(dayId: number): { readonly remote: RemoteTimeline; seq: number } {
    if (this.#followed?.dayId === dayId && !this.#followed.remote.hasEnded) return this.#followed;
    const { db, files } = this.#context;
    this.#close();
    this.#followed = {
      dayId,
      seq: 0,
      remote: new RemoteTimeline({ kind: 'journal', database: db.name, dayId }, files.scratchFolder()),
    };
    return this.#followed;
  }

  #close(): void {
    this.#closing = Promise.allSettled([this.#closing, this.#followed?.remote.close()]);
    this.#followed = undefined;
  }
}
