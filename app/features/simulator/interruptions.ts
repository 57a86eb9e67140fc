import { millisOf } from '../../runtime/time/instant.ts';
import type { HostContext } from '../../venue/feature.ts';
import { controlsOf } from '../controls/public.ts';
import type { Simulation } from './simulation.ts';

const LASTS_MS = 20_000;
const ACTOR = 'system';
const BANNER = 'demo-feed';

/** The demo's dead quote feed and early close. Each ends by itself. */
export class Interruptions {
  readonly #context: HostContext;
  readonly #simulation: Simulation;
  #timer: NodeJS.Timeout | undefined;

  constructor(context: HostContext, simulation: Simulation) {
    this.#context = context;
    this.#simulation = simulation;
  }

  /** Whatever the hour, and however it was left, the demo opens trading. */
  openMarket(): Promise<void> {
    const controls = controlsOf(this.#context);
    return this.#context.venue.transact((transaction) => {
      controls.change(transaction, { hours: false }, ACTOR);
      if (!controls.hours.isOpen) controls.hours.open(transaction, ACTOR, 'The demo has started.');
    });
  }

  closeEarly(): Promise<void> {
    const { venue, clock } = this.#context;
    const closing = {
      actor: ACTOR,
      reason: 'A staged early close',
      until: millisOf(clock()) + LASTS_MS,
    };
    return venue.transact((transaction) => controlsOf(this.#context).hours.close(transaction, closing));
  }

  async stopQuotes(): Promise<void> {
    const { venue, banners } = this.#context;
    const controls = controlsOf(this.#context);
    this.#simulation.isFeedDead = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.restoreQuotes(), LASTS_MS).unref();
    await venue.transact((transaction) => controls.change(transaction, { staleness: true }, ACTOR));
    controls.staleness.lose(venue.engine.symbols());
    banners.raise({
      key: BANNER,
      tone: 'danger',
      text: 'The quote feed is dead. It is staged, and returns in 20 seconds.',
    });
  }

  restoreQuotes(): void {
    clearTimeout(this.#timer);
    this.#simulation.isFeedDead = false;
    this.#simulation.reopen();
    this.#context.banners.clear(BANNER);
  }
}
