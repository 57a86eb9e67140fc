/** Steps through batches an item at a time, and waits only between batches. */
export class Cursor<Item> {
  readonly #batches: AsyncIterator<readonly Item[]>;
  #batch: readonly Item[] = [];
  #at = 0;

  constructor(batches: AsyncIterable<readonly Item[]>) {
    this.#batches = batches[Symbol.asyncIterator]();
  }

  /** `undefined` when the batch is used up: `fill` then tells whether there is more. */
  get head(): Item | undefined {
    return this.#batch[this.#at];
  }

  advance(): void {
    this.#at++;
  }

  async fill(): Promise<Item | undefined> {
    while (this.head === undefined) {
      const next = await this.#batches.next();
      if (next.done) break;
      [this.#batch, this.#at] = [next.value, 0];
    }
    return this.head;
  }

  async close(): Promise<void> {
    await this.#batches.return?.();
  }
}
