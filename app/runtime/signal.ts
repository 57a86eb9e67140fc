export type Unsubscribe = () => void;

/** One typed event and its listeners. */
export class Signal<Arguments extends unknown[] = []> {
  readonly #listeners = new Set<(...values: Arguments) => void>();

  readonly on = (listener: (...values: Arguments) => void): Unsubscribe => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  emit(...values: Arguments): void {
    for (const listener of this.#listeners) listener(...values);
  }

  /** For an event that cannot be undone: every listener hears it, whatever the others throw. */
  emitToAll(onError: (error: unknown) => void, ...values: Arguments): void {
    for (const listener of this.#listeners) {
      try {
        listener(...values);
      } catch (error) {
        onError(error);
      }
    }
  }
}
