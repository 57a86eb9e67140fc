import { type ReactNode, useId, useState } from 'react';
import {
  DEFAULT_ORDERS_PER_SECOND,
  isDropCopy,
  PORT_KIND_NAMES,
  PORT_KINDS,
  type PortKind,
  PROTOCOL_NAMES,
  PROTOCOLS,
  type Protocol,
  SETUP_ROLES,
} from '../../app/features/gateways/common/vocabulary.ts';
import type { PortView } from '../../app/features/gateways/ports/port.ts';
import type { PortSettings } from '../../app/features/gateways/ports/settings.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, Select, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { Notice } from '../kit/notice.tsx';
import { ListenFields, readListenFields } from './listen-fields.tsx';

const RETAIL_CHOICES = [
  ['', 'No: order by order'],
  ['1', 'Yes, Type 1 by default'],
  ['2', 'Yes, Type 2 by default'],
] as const;

const PURPOSES: Readonly<Record<PortKind, string>> = {
  orders: 'The member enters, replaces and cancels orders here.',
  purge: "One request here cancels the member's orders on all its ports, and can lock it out.",
  'drop-fills': "Copies every fill of the member, from all its ports and from the desk's entries.",
  'drop-orders': "Copies every Execution Report of the member, from all its ports and from the desk's entries.",
};

export function NewPortButton({ onCreated }: { readonly onCreated: (id: number) => void }): ReactNode {
  const [kind, setKind] = useState<PortKind>('orders');
  const [chosen, setProtocol] = useState<Protocol>('fix');
  const protocols: readonly Protocol[] = isDropCopy(kind) ? ['fix'] : PROTOCOLS;
  const protocol = protocols.includes(chosen) ? chosen : 'fix';
  const create = async (values: FormValues): Promise<void> => {
    const names = { name: values.text('name').trim(), member: values.text('member').trim(), protocol };
    onCreated((await call('gateways.createPort', { ...names, ...readSettings(values, kind) })).id);
  };
  return (
    <FormButton
      label="New port"
      variant="primary"
      roles={SETUP_ROLES}
      title="New port"
      wide
      submitLabel="Create"
      onSubmit={create}
    >
      <div className="columns">
        <TextField label="Name" name="name" required placeholder="ACME-1" />
        <MemberField />
        <Select
          label="Kind"
          value={kind}
          onChange={setKind}
          choices={PORT_KINDS.map((each) => [each, PORT_KIND_NAMES[each]])}
        />
        <Select
          label="Protocol"
          value={protocol}
          onChange={setProtocol}
          choices={protocols.map((each) => [each, PROTOCOL_NAMES[each]])}
        />
      </div>
      <p className="muted">{PURPOSES[kind]}</p>
      <SettingsFields kind={kind} protocol={protocol} />
    </FormButton>
  );
}

export function PortSettingsButton({ port }: { readonly port: PortView }): ReactNode {
  return (
    <FormButton
      label="Settings"
      roles={SETUP_ROLES}
      title={`Settings of ${port.name}`}
      wide
      submitLabel="Save"
      onSubmit={(values) => call('gateways.updatePort', { id: port.id, ...readSettings(values, port.settings.kind) })}
    >
      {port.state === 'logged-on' && <Notice tone="warning">Saving logs the member out.</Notice>}
      <SettingsFields kind={port.settings.kind} protocol={port.protocol} port={port} />
    </FormButton>
  );
}

function MemberField(): ReactNode {
  const list = useId();
  const { data: members = [] } = useQuery('membership.members');
  return (
    <div>
      <TextField label="Member (MPID)" name="member" required list={list} />
      <datalist id={list}>
        {members.map(({ mpid, name }) => (
          <option key={mpid} value={mpid} label={name} />
        ))}
      </datalist>
    </div>
  );
}

interface SettingsProps {
  readonly kind: PortKind;
  readonly protocol: Protocol;
  readonly port?: PortView;
}

function SettingsFields({ kind, protocol, port }: SettingsProps): ReactNode {
  const { venue } = useStatus().day;
  const settings = port?.settings;
  const fix = protocol === 'fix';
  const newPasswordHint = fix
    ? 'Sent in tag 554 or 96. Blank admits anyone who knows the CompIDs.'
    : 'Up to 10 characters.';
  return (
    <>
      <div className="columns">
        <TextField
          label={fix ? 'SenderCompID (49)' : 'Username'}
          name="senderId"
          required
          defaultValue={settings?.senderId}
        />
        <TextField
          label={fix ? 'SenderSubID (50)' : 'Session sub-ID'}
          name="senderSubId"
          required={!fix}
          placeholder={fix ? 'Any' : undefined}
          defaultValue={settings?.senderSubId}
        />
        {fix && (
          <TextField
            label="TargetCompID (56)"
            name="targetId"
            required
            defaultValue={settings?.targetId ?? venue.padEnd(4, 'X')}
          />
        )}
        {fix && (
          <TextField
            label="TargetSubID (57)"
            name="targetSubId"
            placeholder="Any"
            defaultValue={settings?.targetSubId}
          />
        )}
      </div>
      <TextField
        label="Password"
        name="password"
        type="password"
        autoComplete="new-password"
        required={!fix && !port}
        hint={port?.hasPassword ? 'Leave it blank to keep the present one.' : newPasswordHint}
      />
      <ListenFields settings={settings} />
      {kind === 'orders' && <OrderEntryFields settings={settings} />}
      {kind !== 'purge' && (
        <Checkbox label="Report broken trades" name="sendsBreaks" defaultChecked={settings?.sendsBreaks ?? true} />
      )}
    </>
  );
}

function OrderEntryFields({ settings }: { readonly settings?: PortSettings }): ReactNode {
  return (
    <>
      <div className="columns">
        <Select
          label="Retail Order Port"
          name="retailType"
          defaultValue={settings?.retailType ?? ''}
          choices={RETAIL_CHOICES}
        />
        <TextField
          label="Most orders a second"
          name="ordersPerSecond"
          type="number"
          required
          defaultValue={settings?.ordersPerSecond ?? DEFAULT_ORDERS_PER_SECOND}
        />
      </div>
      <Checkbox
        label="Identify its Retail Orders on the feed, unless an order says otherwise (EDGX 11.21(h))"
        name="attributesRetail"
        defaultChecked={settings?.attributesRetail}
      />
      <Checkbox
        label="Cancel its orders on disconnect"
        name="cancelOnDisconnect"
        defaultChecked={settings?.cancelOnDisconnect}
      />
    </>
  );
}

function readSettings(
  values: FormValues,
  kind: PortKind,
): {
  settings: Omit<PortSettings, 'targetId'> & { targetId?: string };
  password?: string;
} {
  const { text, optional, checked } = values;
  return {
    password: text('password') || undefined,
    settings: {
      kind,
      ...readListenFields(values),
      senderId: text('senderId').trim(),
      senderSubId: optional('senderSubId'),
      targetId: optional('targetId'),
      targetSubId: optional('targetSubId'),
      retailType: ([1, 2] as const).find((type) => String(type) === text('retailType')),
      attributesRetail: checked('attributesRetail'),
      cancelOnDisconnect: checked('cancelOnDisconnect'),
      ordersPerSecond: kind === 'orders' ? Number(text('ordersPerSecond')) : DEFAULT_ORDERS_PER_SECOND,
      sendsBreaks: checked('sendsBreaks'),
    },
  };
}
