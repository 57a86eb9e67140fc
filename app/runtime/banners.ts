import type { Changes } from './changes.ts';

export interface Banner {
  readonly key: string;
  readonly tone: 'warning' | 'danger';
  readonly text: string;
}

/** Conditions that every screen shows for as long as they last. */
export class Banners {
  readonly #changes: Changes;
  readonly #raised = new Map<string, Banner>();

  constructor(changes: Changes) {
    this.#changes = changes;
  }

  raise(banner: Banner): void {
    if (this.#raised.get(banner.key)?.text === banner.text) return;
    this.#raised.set(banner.key, banner);
    this.#changes.announce('system');
  }

  clear(key: string): void {
    if (this.#raised.delete(key)) this.#changes.announce('system');
  }

  list(): Banner[] {
    return [...this.#raised.values()];
  }
}
