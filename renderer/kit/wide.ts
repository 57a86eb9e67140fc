import { createStore, useStore } from '../api/store.ts';

const wideWindow = matchMedia('(min-width: 1800px)');
const wide = createStore(wideWindow.matches);
wideWindow.addEventListener('change', () => wide.set(wideWindow.matches));

/** Whether the window has room for more columns and the chart. */
export function useIsWide(): boolean {
  return useStore(wide);
}
