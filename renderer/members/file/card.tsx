import type { ReactNode } from 'react';
import { type State, StateBadge } from '../common/states.tsx';

interface Props {
  /** Also its name as a region. */
  readonly title: string;
  readonly state?: State;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

/** One matter in a member's file. */
export function Card({ title, state, actions, children }: Props): ReactNode {
  return (
    <article className="file-card stack" aria-label={title}>
      <header className="row">
        <h3>{title}</h3>
        <StateBadge value={state} />
        <div className="row end">{actions}</div>
      </header>
      {children}
    </article>
  );
}

/** Text that a person typed, as a fact's value. Empty text leaves the fact out. */
export function typed(text: string | null): ReactNode {
  return text ? <span className="typed">{text}</span> : undefined;
}
