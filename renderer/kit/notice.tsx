import type { ReactNode } from 'react';

export type Tone = 'neutral' | 'info' | 'good' | 'warning' | 'danger' | 'special';

interface Toned {
  readonly tone?: Tone;
  readonly children: ReactNode;
}

/** A sentence or two that must be seen. */
export function Notice({ tone = 'info', children }: Toned): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'danger' ? 'alert' : undefined}>
      {children}
    </div>
  );
}

/** A state in a word. The word carries the meaning; the colour only helps to find it. */
export function Badge({ tone = 'neutral', children }: Toned): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}

/** `children` says what to do next. */
export function EmptyState({ title, children }: { readonly title: string; readonly children: ReactNode }): ReactNode {
  return (
    <div className="empty-state">
      <strong>{title}</strong>
      <div>{children}</div>
    </div>
  );
}
