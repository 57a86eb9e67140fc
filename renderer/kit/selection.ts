import { createStore, useStore } from '../api/store.ts';

/** What the operator is looking at. Every panel and screen follows it. */
export interface Selection {
  readonly symbol?: string;
  readonly order?: string;
  /** An MPID. */
  readonly member?: string;
}

const selection = createStore<Selection>({});

export function select(change: Selection): void {
  selection.set({ ...selection.get(), ...change });
}

export function useSelection(): Selection {
  return useStore(selection);
}
