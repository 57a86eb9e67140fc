import type { ColDef } from 'ag-grid-community';
import type { ReactNode } from 'react';
import {
  PORT_KIND_NAMES,
  PROTOCOL_NAMES,
  SESSION_ROLES,
  SETUP_ROLES,
} from '../../app/features/gateways/common/vocabulary.ts';
import type { PortState, PortView } from '../../app/features/gateways/ports/port.ts';
import { call } from '../api/client.ts';
import { RoleButton } from '../kit/button.tsx';
import { COUNT } from '../kit/columns.ts';
import { FormButton } from '../kit/dialog.tsx';
import { plural } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Badge, type Tone } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { select } from '../kit/selection.ts';
import { NewPortButton, PortSettingsButton } from './port-form.tsx';

const STATES: Readonly<Record<PortState, readonly [text: string, tone: Tone]>> = {
  'logged-on': ['Logged on', 'good'],
  listening: ['Listening', 'info'],
  disabled: ['Disabled', 'neutral'],
  failed: ['Down', 'danger'],
};

export function PortStateBadge({ value }: { readonly value: PortState }): ReactNode {
  return <Badge tone={STATES[value][1]}>{STATES[value][0]}</Badge>;
}

const COLUMNS: ColDef<PortView>[] = [
  { field: 'name', headerName: 'Port', initialWidth: 104 },
  { field: 'member', initialWidth: 64 },
  {
    colId: 'kind',
    headerName: 'Kind',
    initialWidth: 88,
    valueGetter: ({ data }) => data && PORT_KIND_NAMES[data.settings.kind],
  },
  { field: 'protocol', initialWidth: 68, valueGetter: ({ data }) => data && PROTOCOL_NAMES[data.protocol] },
  {
    field: 'state',
    initialWidth: 88,
    tooltip: ({ data }) => data?.detail,
    cellRenderer: PortStateBadge,
  },
  {
    colId: 'address',
    headerName: 'Listens on',
    initialWidth: 112,
    valueGetter: ({ data }) => data && `${data.settings.address}:${data.settings.tcpPort}`,
  },
  { field: 'nextIn', headerName: 'Next in', ...COUNT, initialWidth: 62 },
  { field: 'nextOut', headerName: 'Next out', ...COUNT, initialWidth: 68 },
  {
    field: 'owed',
    headerName: 'Unsent',
    headerTooltip: 'Replies that wait for the member',
    ...COUNT,
    initialWidth: 60,
  },
  { field: 'liveOrders', headerName: 'Orders', headerTooltip: 'Live orders', ...COUNT, initialWidth: 58 },
  {
    colId: 'options',
    headerName: 'Options',
    initialFlex: 1,
    valueGetter: ({ data }) => data && optionsOf(data),
    tooltip: true,
  },
];

function optionsOf({ settings, hasPassword, lockouts }: PortView): string {
  const options = [
    settings.kind === 'orders' && lockouts.length > 0 && `Locked out of ${lockouts.join(', ')}`,
    settings.retailType && `Retail Type ${settings.retailType}`,
    settings.attributesRetail && 'attributed',
    settings.cancelOnDisconnect && 'cancel on disconnect',
    settings.kind !== 'purge' && !settings.sendsBreaks && 'no breaks',
    settings.tls && 'TLS',
    settings.allowed?.length && 'allowed addresses only',
    !hasPassword && 'no password',
  ];
  return options.filter(Boolean).join(' · ');
}

const idOf = (port: PortView): string => String(port.id);

interface PortListProps {
  readonly ports: PortView[] | undefined;
  readonly port: PortView | undefined;
  readonly onSelect: (id: number) => void;
}

export function PortList({ ports, port, onSelect }: PortListProps): ReactNode {
  return (
    <Panel
      title="Ports"
      actions={
        <>
          {port && <PortActions port={port} />}
          <NewPortButton onCreated={onSelect} />
        </>
      }
    >
      <Grid
        label="Member ports"
        layoutKey="ports"
        empty="Nothing is listening. An administrator gives a member a way in with New port."
        columnDefs={COLUMNS}
        rowData={ports}
        rowId={idOf}
        selectedId={port && idOf(port)}
        onSelect={({ id, member }) => {
          onSelect(id);
          select({ member });
        }}
      />
    </Panel>
  );
}

function PortActions({ port }: { readonly port: PortView }): ReactNode {
  const { id, name, state, liveOrders } = port;
  const loggedOn = state === 'logged-on';
  const fate = port.settings.cancelOnDisconnect ? 'will be cancelled' : 'will stay on the book';
  const orders = liveOrders > 0 && `Its ${plural(liveOrders, 'live order')} ${fate}.`;
  return (
    <>
      <FormButton
        label="Disconnect"
        roles={SESSION_ROLES}
        disabled={!loggedOn}
        title={`Disconnect ${name}`}
        submitLabel="Disconnect"
        danger
        onSubmit={() => call('gateways.disconnect', { id })}
      >
        <p>
          The session from {port.detail} is logged out. {orders} The member can log on again unless you disable the
          port.
        </p>
      </FormButton>
      {state === 'disabled' || state === 'failed' ? (
        <RoleButton roles={SESSION_ROLES} onPress={() => call('gateways.setEnabled', { id, enabled: true })}>
          {state === 'failed' ? 'Try again' : 'Enable'}
        </RoleButton>
      ) : (
        <FormButton
          label="Disable"
          roles={SESSION_ROLES}
          title={`Disable ${name}`}
          submitLabel="Disable"
          danger
          onSubmit={() => call('gateways.setEnabled', { id, enabled: false })}
        >
          <p>The port stops listening, and anyone on it is logged out. {orders}</p>
        </FormButton>
      )}
      {port.everLoggedOn ? (
        <FormButton
          label="Reset numbers"
          roles={SESSION_ROLES}
          disabled={loggedOn}
          title={`Reset the sequence numbers of ${name}`}
          submitLabel="Reset"
          danger
          onSubmit={() => call('gateways.resetSequence', { id })}
        >
          <p>Both sides start again from 1, so agree it with the member first. Unsent replies follow its next logon.</p>
        </FormButton>
      ) : (
        <FormButton
          label="Remove"
          roles={SETUP_ROLES}
          title={`Remove ${name}`}
          submitLabel="Remove"
          danger
          onSubmit={() => call('gateways.removePort', { id })}
        >
          <p>Nobody has ever logged on to this port. The audit trail keeps its history.</p>
        </FormButton>
      )}
      <PortSettingsButton port={port} />
    </>
  );
}
