import type { ReactNode } from 'react';
import { createStore, useStore } from '../api/store.ts';

const GOOD_NEWS_MS = 5_000;
const MOST_SHOWN = 3;

interface Toast {
  readonly text: string;
  readonly tone: 'good' | 'danger';
}

const toasts = createStore<readonly Toast[]>([]);

/** Good news fades. An error stays until it is dismissed. */
export function toast(text: string, tone: Toast['tone'] = 'good'): void {
  const added = { text, tone };
  toasts.set([...toasts.get().filter((shown) => shown.text !== text), added].slice(-MOST_SHOWN));
  if (tone === 'good') setTimeout(() => dismiss(added), GOOD_NEWS_MS);
}

export function dismissToasts(): void {
  toasts.set([]);
}

function dismiss(gone: Toast): void {
  toasts.set(toasts.get().filter((shown) => shown !== gone));
}

export function Toasts(): ReactNode {
  return (
    <div className="toasts" aria-live="polite" data-react-aria-top-layer>
      {useStore(toasts).map((shown) => (
        <div key={shown.text} className={`toast ${shown.tone}`} role={shown.tone === 'danger' ? 'alert' : undefined}>
          <span>{shown.text}</span>
          <button type="button" className="button quiet" aria-label="Dismiss" onClick={() => dismiss(shown)}>
            ×
          </button>
        </div>
      ))}
    </div>
  );
}
