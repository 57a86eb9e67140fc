import type { ReactNode } from 'react';
import type { RawMessage } from '../../app/features/investigation/raw/vocabulary.ts';
import { useQuery } from '../api/use-query.ts';
import { formatCount } from '../kit/format.ts';
import { EmptyState, Notice } from '../kit/notice.tsx';
import { Scroller } from '../kit/panel.tsx';
import { useCursor } from './cursor.ts';

/** What the step that Why explains was read from. */
export function Raw(): ReactNode {
  const { id, asked, isPlaying } = useCursor();
  const seq = asked?.seq ?? 0;
  const enabled = seq > 0 && !isPlaying;
  const { data: step, error } = useQuery('investigation.raw', { id, seq }, { topics: [], enabled });
  if (!enabled)
    return <EmptyState title="No step">Choose a trade or a message to see what it was read from.</EmptyState>;
  if (!step)
    return <Scroller>{error ? <Notice tone="danger">{error}</Notice> : <p className="muted">Reading…</p>}</Scroller>;
  return (
    <Scroller>
      <article className="raw-step stack" aria-label="Raw message">
        <p>
          <span className="muted">
            Step {formatCount(seq)}, from {step.origin}.
          </span>{' '}
          {step.text}
        </p>
        {step.note && <Notice>{step.note}</Notice>}
        {step.messages.map((message, at) => (
          <Message key={at} message={message} isOpen={at === 0} />
        ))}
      </article>
    </Scroller>
  );
}

function Message({ message, isOpen }: { readonly message: RawMessage; readonly isOpen: boolean }): ReactNode {
  const { title, raw, fields } = message;
  const hasTags = fields.some(({ tag }) => tag !== undefined);
  return (
    <details open={isOpen}>
      <summary>{title}</summary>
      <code>{raw}</code>
      {fields.length > 0 && (
        <table className="table" aria-label={`Fields of ${title}`}>
          <tbody>
            {fields.map(({ tag, name, value, meaning }, at) => (
              <tr key={at}>
                {hasTags && <td className="number muted">{tag}</td>}
                <th scope="row">{name || 'Not known'}</th>
                <td>
                  {value} {meaning && <span className="muted">{meaning}</span>}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </details>
  );
}
