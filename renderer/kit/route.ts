import type { ScreenId } from '../../app/runtime/screens.ts';
import { createStore, useStore } from '../api/store.ts';

export type RouteParams = Readonly<Record<string, string | undefined>>;

export interface Route {
  readonly screen: string;
  readonly params: RouteParams;
}

function readRoute(): Route {
  const [screen = '', search] = location.hash.slice(1).split('?');
  return { screen, params: Object.fromEntries(new URLSearchParams(search)) };
}

const route = createStore(readRoute());
window.addEventListener('hashchange', () => route.set(readRoute()));

export function hrefOf(screen: ScreenId, params: Readonly<Record<string, string | number | undefined>> = {}): string {
  const given = Object.entries(params).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  return given.length > 0 ? `#${screen}?${new URLSearchParams(given)}` : `#${screen}`;
}

/** Goes to a screen. The place is in the address, so Back and a reload return to it. */
export function navigate(...place: Parameters<typeof hrefOf>): void {
  location.hash = hrefOf(...place);
}

export function useRoute(): Route {
  return useStore(route);
}
