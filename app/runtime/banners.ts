import type { Changes } from './changes.ts';
import { Signal } from './signal.ts';

export interface Banner {
  readonly key: string;
  /** A `danger` banner is also an alarm, which stays after the banner is cleared, until an operator acknowledges it. */
  readonly tone: 'warning' | 'danger';
  readonly text: string;
}

/** Conditions that every screen shows for as long as they last, and the alarms that they raise. */
export class Banners {
  readonly #changes: Changes;
  readonly #raised = new Map<string, Banner>();
  readonly #alarm = new Signal<[key: string, text: string]>();
  readonly #change = new Signal<[banner: Banner, isRaised: boolean]>();

  readonly onAlarm = this.#alarm.on;
  /** A banner went up, changed its tone, or came down. */
  readonly onChange = this.#change.on;

  constructor(changes: Changes) {
    this.#changes = changes;
  }

  /** Raising it again only changes its text, so a condition is one alarm for as long as it lasts. */
  raise(banner: Banner): void {
    const before = this.#raised.get(banner.key);
    if (before?.text === banner.text && before.tone === banner.tone) return;
    this.#raised.set(banner.key, banner);
    this.#changes.announce('system');
    if (before?.tone === banner.tone) return;
    this.#change.emit(banner, true);
    if (banner.tone === 'danger') this.alarm(banner.key, banner.text);
  }

  clear(key: string): void {
    const banner = this.#raised.get(key);
    if (!banner) return;
    this.#raised.delete(key);
    this.#changes.announce('system');
    this.#change.emit(banner, false);
  }

  /** An alarm for something that happened and is over. Until it is acknowledged, repeats of `key` are counted on it. */
  alarm(key: string, text: string): void {
    this.#alarm.emit(key, text);
  }

  list(): Banner[] {
    return [...this.#raised.values()];
  }
}
