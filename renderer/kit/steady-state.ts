import { useState } from 'react';
import { createStore, useStore } from '../api/store.ts';

/**
 * `useState` for a value that is set many times a second and seldom changes. React queues even an update that changes
 * nothing until the component next renders, which on a screen left open all day may be never.
 */
export function useSteadyState<Value>(initial: Value): [Value, (value: Value) => void] {
  const [store] = useState(() => createStore(initial));
  return [useStore(store), store.set];
}
