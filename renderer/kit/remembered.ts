import { createStore, type Store, useStore } from '../api/store.ts';

const stores = new Map<string, Store<unknown>>();

/** A preference of this window's user. Never a record: it may be lost without harm. */
export function remembered<Value>(key: string, fallback: Value): Store<Value> {
  const known = stores.get(key);
  if (known) return known as Store<Value>;
  const store = createStore(read(key, fallback));
  store.subscribe(() => localStorage.setItem(key, JSON.stringify(store.get())));
  stores.set(key, store);
  return store;
}

export function useRemembered<Value>(key: string, fallback: Value): [Value, (value: Value) => void] {
  const store = remembered(key, fallback);
  return [useStore(store), store.set];
}

function read<Value>(key: string, fallback: Value): Value {
  try {
    return JSON.parse(localStorage.getItem(key) ?? '');
  } catch {
    return fallback;
  }
}
