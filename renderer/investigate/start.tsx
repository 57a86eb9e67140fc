import type { ReactNode } from 'react';
import type { InvestigationView } from '../../app/features/investigation/host/investigation.ts';
import { Button } from '../kit/button.tsx';
import { EmptyState, Notice } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { Incidents } from './incidents.tsx';
import { DaysMenu, ExamplesMenu } from './menus.tsx';
import { chooseFiles, closeInvestigation } from './open.ts';
import { hintsNamedIn, ReadAgain } from './read-again.tsx';

/** The screen with no replay on show: before one, while one opens, or when it would not. */
export function Start({ pending }: { readonly pending: InvestigationView | null }): ReactNode {
  return (
    <div className="screen investigate-start">
      <Panel title="Open a replay" padded>
        {pending && pending.failure === undefined ? <Progress pending={pending} /> : <Invitation failed={pending} />}
      </Panel>
      <Panel title="Incidents">
        <Incidents />
      </Panel>
    </div>
  );
}

function Progress({ pending: { title, task } }: { readonly pending: InvestigationView }): ReactNode {
  return (
    <EmptyState title={`Opening ${title}`}>
      <div className="stack">
        <progress aria-label={task?.label ?? 'Opening'} value={task?.share || undefined} />
        <span>{task && `${task.label}: ${Math.round(task.share * 100)}%`}</span>
        <Button onPress={closeInvestigation}>Cancel</Button>
      </div>
    </EmptyState>
  );
}

function Invitation({ failed }: { readonly failed: InvestigationView | null }): ReactNode {
  const hints = hintsNamedIn(failed?.failure ?? '');
  return (
    <>
      {failed && <Notice tone="danger">{failed.failure}</Notice>}
      {failed && hints.length > 0 && failed.chosen.length > 0 && (
        <ReadAgain key={failed.id} current={failed} only={hints} />
      )}
      <EmptyState title="Go to any moment, and see why an order traded as it did">
        <div className="stack">
          <p>
            Drop files anywhere on this window, or choose them. Open a FIX log together with its quotes, and they merge
            by time.
          </p>
          <div className="row invitation">
            <Button variant="primary" onPress={() => chooseFiles()}>
              Open files…
            </Button>
            {failed && failed.chosen.length > 0 && <Button onPress={() => chooseFiles(failed)}>Add a file…</Button>}
            <DaysMenu />
            <ExamplesMenu />
          </div>
          <small>
            FIX logs, session files (JSON Lines, CSV, xlsx), PITCH, CQS and UQDF captures, Daily TAQ, Databento, Polygon
            and LOBSTER, zipped or not; and incident archives. A replay never touches the live book.
          </small>
        </div>
      </EmptyState>
    </>
  );
}
