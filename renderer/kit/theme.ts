import { createStore, useStore } from '../api/store.ts';
import { remembered } from './remembered.ts';

export type ThemeChoice = 'system' | 'dark' | 'light';

export const themeChoice = remembered<ThemeChoice>('theme', 'system');

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const theme = createStore<'dark' | 'light'>('light');

function apply(): void {
  const choice = themeChoice.get();
  const system = systemIsDark.matches ? 'dark' : 'light';
  const shown = choice === 'system' ? system : choice;
  document.documentElement.dataset.theme = shown;
  theme.set(shown);
}

themeChoice.subscribe(apply);
systemIsDark.addEventListener('change', apply);
apply();

/** For what draws on a canvas, and so cannot follow the style sheet by itself. */
export function useTheme(): 'dark' | 'light' {
  return useStore(theme);
}

/** A colour token as it is now, such as `--accent`. */
export function colourOf(token: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(token);
}
