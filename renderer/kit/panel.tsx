import { Fragment, type ReactNode } from 'react';

export interface PanelProps {
  /** Also its name as a region, for screen readers and tests. */
  readonly title: string;
  /** Controls at the right of the title. */
  readonly actions?: ReactNode;
  /** Pads the body and lets it scroll, for text and forms. A grid wants neither. */
  readonly padded?: boolean;
  readonly className?: string;
  readonly children: ReactNode;
}

export function Panel({ title, actions, padded, className = '', children }: PanelProps): ReactNode {
  return (
    <section className={`panel ${className}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions}
      </header>
      {padded ? <Scroller>{children}</Scroller> : <div className="panel-body">{children}</div>}
    </section>
  );
}

/** Padded content that scrolls, by keyboard too. */
export function Scroller({ children }: { readonly children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: text with no control in it must still scroll by keyboard
    <div className="scroller stack" tabIndex={0}>
      {children}
    </div>
  );
}

export type Fact = readonly [label: string, value: ReactNode];

/** Labelled values. A fact whose value is `undefined` is left out. */
export function Facts({ facts }: { readonly facts: readonly Fact[] }): ReactNode {
  return (
    <dl className="facts">
      {facts
        .filter(([, value]) => value !== undefined)
        .map(([label, value]) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
