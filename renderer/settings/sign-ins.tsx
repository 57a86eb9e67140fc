import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import { ADMINISTRATOR, USUAL_RULES } from '../../app/features/operators/vocabulary.ts';
import type { ResultOf } from '../../app/main/host/api.ts';
import { formatTime, nanosOf } from '../../app/runtime/time/instant.ts';
import { call } from '../api/client.ts';
import { useHasRole, useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { DAY_AND_TIME } from '../kit/columns.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { plural } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { type Fact, Facts, Panel } from '../kit/panel.tsx';
import { toast } from '../kit/toasts.tsx';

type SignIn = ResultOf<'operators.signIns'>[number];
type Rules = ResultOf<'operators.rules'>;

const SWITCHES = [
  ['changesGivenPassphrase', 'Change any passphrase that an administrator chose'],
  ['refusesCommon', 'Refuse common passphrases'],
  ['requiresCodes', 'Require one-time codes'],
  ['approvesOwnRoles', "Enforce a second approval of an administrator's own roles"],
] as const;

const OWED = { 'new-passphrase': 'Must change passphrase', 'new-code': 'Must set up codes' };

function stateOf({ isLocked, owes, isThisOne }: SignIn): string {
  if (isLocked) return 'Locked';
  return owes ? OWED[owes] : isThisOne ? 'This window' : 'Open';
}

const timeColumn = (colId: 'openedMs' | 'activeMs', headerName: string): ColDef<SignIn> => ({
  ...DAY_AND_TIME,
  colId,
  headerName,
  valueGetter: ({ data }) => data && formatTime(nanosOf(data[colId])),
});

const COLUMNS: ColDef<SignIn>[] = [
  { field: 'username', initialWidth: 160 },
  { colId: 'from', headerName: 'From', valueGetter: ({ data }) => data?.address ?? 'The host', initialWidth: 160 },
  timeColumn('openedMs', 'Signed in'),
  timeColumn('activeMs', 'Last active'),
  { colId: 'state', headerName: 'State', valueGetter: ({ data }) => data && stateOf(data), initialFlex: 1 },
];

const idOf = ({ id }: SignIn): string => String(id);

export function SignInsTab(): ReactNode {
  return (
    <div className="screen sign-ins">
      <SignInsPanel />
      <RulesPanel />
    </div>
  );
}

function SignInsPanel(): ReactNode {
  // Health changes each second, which keeps the last activity current.
  const { data: signIns } = useQuery('operators.signIns', undefined, { topics: ['operators', 'health'] });
  const [id, setId] = useState<string>();
  const chosen = signIns?.find((signIn) => idOf(signIn) === id);
  return (
    <Panel
      title={useHasRole(ADMINISTRATOR) ? 'Who is signed in' : 'Your sign-ins'}
      actions={chosen && <EndSignIn signIn={chosen} />}
    >
      <Grid
        label="Open sign-ins"
        layoutKey="sign-ins"
        empty="Nobody is signed in."
        columnDefs={COLUMNS}
        rowData={signIns}
        rowId={idOf}
        selectedId={id}
        onSelect={(signIn) => setId(idOf(signIn))}
      />
    </Panel>
  );
}

function EndSignIn({ signIn: { id, username, address } }: { readonly signIn: SignIn }): ReactNode {
  return (
    <FormButton
      label="End sign-in"
      title={`End a sign-in of ${username}`}
      submitLabel="End it"
      danger
      onSubmit={() => call('operators.endSignIn', { id }).then(() => toast(`That sign-in of ${username} has ended.`))}
    >
      <p>
        The window at {address ?? 'the host'} returns to the sign-in page, and loses anything half typed. Orders are not
        touched.
      </p>
    </FormButton>
  );
}

function RulesPanel(): ReactNode {
  const { data: rules } = useQuery('operators.rules');
  return (
    <Panel title="Sign-in rules" padded actions={rules && <ChangeRules rules={rules} />}>
      {rules && (
        <Facts
          facts={[
            ['Lock when idle for', rules.idleMinutes ? plural(rules.idleMinutes, 'minute') : 'Never'],
            ['Expire after', rules.lifetimeHours ? plural(rules.lifetimeHours, 'hour') : 'Never'],
            ...SWITCHES.map(([name, label]): Fact => [label, rules[name] ? 'On' : 'Off']),
          ]}
        />
      )}
    </Panel>
  );
}

function ChangeRules({ rules }: { readonly rules: Rules }): ReactNode {
  const { mode } = useStatus();
  const save = ({ text, checked }: FormValues): Promise<void> =>
    call('operators.setRules', {
      idleMinutes: Number(text('idleMinutes')),
      lifetimeHours: Number(text('lifetimeHours')),
      ...Object.fromEntries(SWITCHES.map(([name]) => [name, checked(name)])),
    });
  const limit = (name: 'idleMinutes' | 'lifetimeHours') => ({
    name,
    type: 'number',
    min: 0,
    required: true,
    defaultValue: rules[name],
    hint: `${USUAL_RULES[name]} is usual, and 0 is never`,
  });
  return (
    <FormButton
      label="Change rules"
      title="Sign-in rules"
      submitLabel="Save"
      roles={ADMINISTRATOR}
      disabled={mode === 'demo'}
      onSubmit={save}
    >
      <div className="columns">
        <TextField label="Idle minutes until a lock" {...limit('idleMinutes')} />
        <TextField label="Hours until a sign-in expires" {...limit('lifetimeHours')} />
      </div>
      {SWITCHES.map(([name, label]) => (
        <Checkbox key={name} label={label} name={name} defaultChecked={rules[name]} />
      ))}
      <p className="muted">The times apply at once. Codes are asked for from each operator's next sign-in.</p>
    </FormButton>
  );
}
