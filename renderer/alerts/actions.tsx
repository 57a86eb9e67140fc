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
import type { Travel } from './evidence.tsx';

interface ActionsProps {
  readonly alert: Alert;
  readonly travel: Travel;
}

export function AlertActions({ alert, travel }: ActionsProps): ReactNode {
  const first = alert.evidence.find(({ moment }) => moment);
  return (
    <div className="row">
      {alert.state === 'open' && (
        <>
          <Assign alert={alert} />
          <WithReason id={alert.id} label="Dismiss" method="surveillance.dismiss" />
          <Attach alert={alert} />
        </>
      )}
      {alert.state === 'dismissed' && <WithReason id={alert.id} label="Reopen" method="surveillance.reopen" />}
      {first && <Button onPress={() => travel(first)}>Open in time travel</Button>}
    </div>
  );
}

function Assign({ alert: { id, assignee } }: Pick<ActionsProps, 'alert'>): ReactNode {
  const { username } = useStatus().operator;
  const choices = (useQuery('operators.list').data ?? [])
    .filter((operator) => operator.enabled && holdsAny(operator, ALERT_ROLES))
    .map((operator): Choice<string> => [operator.username, operator.name]);
  return (
    <FormButton
      label="Assign"
      roles={ALERT_ROLES}
      title={`Assign alert ${id}`}
      submitLabel="Assign"
      onSubmit={(values) => call('surveillance.assign', { id, assignee: values.optional('assignee') ?? null })}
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

interface WithReasonProps {
  readonly id: number;
  readonly label: string;
  readonly method: 'surveillance.dismiss' | 'surveillance.reopen';
}

function WithReason({ id, label, method }: WithReasonProps): ReactNode {
  return (
    <FormButton
      label={label}
      roles={ALERT_ROLES}
      title={`${label} alert ${id}`}
      submitLabel={label}
      onSubmit={(values) => call(method, { id, reason: values.text('reason') })}
    >
      <TextArea label="Reason" name="reason" required hint="It goes into the audit trail." />
    </FormButton>
  );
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
