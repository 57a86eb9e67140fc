import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import { ADMINISTRATOR } from '../../app/features/operators/vocabulary.ts';
import { type Operator, ROLE_NAMES } from '../../app/runtime/roles.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { toast } from '../kit/toasts.tsx';
import { NewPassphraseFields, newPassphraseOf, RoleFields, rolesOf } from './account-fields.tsx';

const COLUMNS: ColDef<Operator>[] = [
  { field: 'username', initialWidth: 180 },
  { field: 'name', initialWidth: 260 },
  {
    colId: 'state',
    headerName: 'State',
    valueGetter: ({ data }) => (data?.enabled ? 'Enabled' : 'Disabled'),
    initialWidth: 110,
  },
  {
    colId: 'roles',
    headerName: 'Roles',
    valueGetter: ({ data }) => data?.roles.map((role) => ROLE_NAMES[role]).join(', '),
    initialFlex: 1,
  },
];

const idOf = (operator: Operator): string => operator.username;

export function OperatorsPanel(): ReactNode {
  const { data: operators } = useQuery('operators.list');
  const [username, setUsername] = useState<string>();
  const chosen = operators?.find((operator) => operator.username === username);
  return (
    <Panel
      title="Operators"
      actions={
        <>
          {chosen && <OperatorActions operator={chosen} />}
          <AddOperator />
        </>
      }
    >
      <Grid
        label="Operator accounts"
        layoutKey="operators"
        empty="Add an operator."
        columnDefs={COLUMNS}
        rowData={operators}
        rowId={idOf}
        selectedId={username}
        onSelect={(operator) => setUsername(operator.username)}
      />
    </Panel>
  );
}

function AddOperator(): ReactNode {
  return (
    <FormButton
      label="Add operator"
      roles={ADMINISTRATOR}
      title="Add an operator"
      submitLabel="Add"
      onSubmit={(values) =>
        call('operators.add', {
          username: values.text('username'),
          name: values.text('name'),
          roles: rolesOf(values),
          passphrase: newPassphraseOf(values),
        })
      }
    >
      <div className="columns">
        <TextField label="Full name" name="name" required />
        <TextField label="Username" name="username" hint="It cannot be changed later" required />
      </div>
      <NewPassphraseFields />
      <RoleFields roles={[]} />
    </FormButton>
  );
}

function OperatorActions({ operator }: { readonly operator: Operator }): ReactNode {
  const { username, name } = operator;
  const isMe = useStatus().operator.username === username;
  const hasCodes = useQuery('operators.withCodes').data?.includes(username);

  async function save(values: FormValues): Promise<void> {
    const roles = rolesOf(values);
    const wanted = { username, name: values.text('name'), roles, enabled: values.checked('enabled') };
    if (!isMe || `${roles}` === `${operator.roles}`) return call('operators.update', wanted);
    // First, since it is the call that notices another administrator's edit.
    await call('operators.update', { ...wanted, roles: [...operator.roles] });
    const { isWaiting } = await call('operators.requestRoles', { roles });
    if (isWaiting) toast('Your roles stay as they are until another administrator approves.');
  }

  return (
    <>
      <FormButton label="Edit" roles={ADMINISTRATOR} title={`Edit ${username}`} submitLabel="Save" onSubmit={save}>
        <TextField label="Full name" name="name" defaultValue={name} required />
        <RoleFields roles={operator.roles} />
        <Checkbox label="May sign in" name="enabled" defaultChecked={operator.enabled} />
      </FormButton>
      <FormButton
        label="Reset passphrase"
        roles={ADMINISTRATOR}
        title={`Reset the passphrase of ${username}`}
        submitLabel="Reset"
        onSubmit={async (values) => {
          await call('operators.resetPassphrase', { username, passphrase: newPassphraseOf(values), mustChange: true });
          toast(`${name} has a new passphrase and is signed out.`);
        }}
      >
        <NewPassphraseFields />
        <p className="muted">{name} must change it at the next sign-in.</p>
      </FormButton>
      {hasCodes && (
        <FormButton
          label="Remove codes"
          roles={ADMINISTRATOR}
          title={`Remove the one-time codes of ${username}`}
          submitLabel="Remove"
          danger
          onSubmit={async () => {
            await call('operators.removeCodes', { username });
            toast(`${name} has no one-time codes now, and is signed out.`);
          }}
        >
          <p>For a lost device. {name} is signed out, and can then set codes up afresh.</p>
        </FormButton>
      )}
    </>
  );
}
