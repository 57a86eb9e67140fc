import type { ReactNode } from 'react';
import type { Alert } from '../../app/features/surveillance/alerts.ts';
import { ALERT_ROLES, EVIDENCE_ROLES } from '../../app/features/surveillance/vocabulary.ts';
import { VENUES } from '../../app/replay/filter/vocabulary.ts';
import { holdsAny } from '../../app/runtime/roles.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { FormButton } from '../kit/dialog.tsx';
import { type Choice, Select, TextArea } from '../kit/fields.tsx';
import { plural } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';
import type { Travel } from './evidence.tsx';

interface ActionsProps {
  readonly alert: Alert;
  readonly travel: Travel;
}

/** The alerts that an action is for. */
interface Chosen {
  readonly ids: readonly number[];
  readonly onDone?: () => void;
}

export function AlertActions({ alert, travel }: ActionsProps): ReactNode {
  const ids = [alert.id];
  const first = alert.evidence.find(({ moment }) => moment);
  return (
    <div className="row">
      {alert.state === 'open' && (
        <>
          <Assign ids={ids} assignee={alert.assignee} />
          <WithReason ids={ids} step="dismiss" />
          <Attach alert={alert} />
        </>
      )}
      {alert.state === 'dismissed' && <WithReason ids={ids} step="reopen" />}
      <AddNote ids={ids} />
      {first && <Button onPress={() => travel(first)}>Open in time travel</Button>}
    </div>
  );
}

export function Assign({ assignee, ...chosen }: Chosen & Partial<Pick<Alert, 'assignee'>>): ReactNode {
  const { username } = useStatus().operator;
  const choices = (useQuery('operators.list').data ?? [])
    .filter((operator) => operator.enabled && holdsAny(operator, ALERT_ROLES))
    .map((operator): Choice<string> => [operator.username, operator.name]);
  return (
    <FormButton
      label="Assign"
      roles={ALERT_ROLES}
      title={`Assign ${nameOf(chosen)}`}
      submitLabel="Assign"
      onSubmit={async (values) => {
        const to = values.optional('assignee') ?? null;
        await call('surveillance.assign', { ids: chosen.ids, assignee: to });
        finish(chosen, to ? 'assigned' : 'unassigned');
      }}
    >
      <Select
        key={choices.length}
        label="Assign to"
        name="assignee"
        defaultValue={assignee ?? username}
        choices={[...choices, ['', 'No one']]}
      />
    </FormButton>
  );
}

const STEPS = { dismiss: ['Dismiss', 'dismissed'], reopen: ['Reopen', 'reopened'] } as const;

export function WithReason({ step, ...chosen }: Chosen & { readonly step: keyof typeof STEPS }): ReactNode {
  const [label, done] = STEPS[step];
  return (
    <FormButton
      label={label}
      roles={ALERT_ROLES}
      title={`${label} ${nameOf(chosen)}`}
      submitLabel={label}
      onSubmit={async (values) => {
        await call(`surveillance.${step}`, { ids: chosen.ids, reason: values.text('reason') });
        finish(chosen, done);
      }}
    >
      <TextArea label="Reason" name="reason" required hint="It goes into the audit trail." />
    </FormButton>
  );
}

export function AddNote(chosen: Chosen): ReactNode {
  return (
    <FormButton
      label="Add note"
      roles={ALERT_ROLES}
      title={`Add a note to ${nameOf(chosen)}`}
      submitLabel="Add note"
      onSubmit={async (values) => {
        await call('surveillance.addNote', { ids: chosen.ids, note: values.text('note') });
        finish(chosen, 'noted');
      }}
    >
      <TextArea label="Note" name="note" required hint="It goes into the audit trail, and cannot be changed." />
    </FormButton>
  );
}

function nameOf({ ids }: Chosen): string {
  return ids.length === 1 ? `alert ${ids[0]}` : plural(ids.length, 'alert');
}

/** The open alert shows what was done to it. Ticked ones may leave the list, so a toast says. */
function finish({ ids, onDone }: Chosen, done: string): void {
  if (onDone) toast(`${plural(ids.length, 'alert')} ${done}.`);
  onDone?.();
}

function Attach({ alert: { id, member, venue } }: Pick<ActionsProps, 'alert'>): ReactNode {
  const running = useStatus().day.venue;
  return (
    <FormButton
      label="Attach as evidence"
      roles={EVIDENCE_ROLES}
      title={`Attach alert ${id} as evidence`}
      submitLabel="Attach"
      onSubmit={(values) =>
        call('surveillance.attach', { id, venue: VENUES.find((each) => each === values.text('venue')) })
      }
    >
      <p>
        The alert, as it stands now, joins the disqualification of {member}. If there is none, a draft is opened. That
        disqualifies no one: the decision is made under Members.
      </p>
      <Select label="Venue" name="venue" defaultValue={venue ?? running} choices={VENUES.map((each) => [each, each])} />
    </FormButton>
  );
}
