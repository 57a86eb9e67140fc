import { type ReactNode, useState } from 'react';
import type { Letterhead } from '../../../app/features/membership/records/settings.ts';
import {
  MAY,
  SAFEGUARD_NAMES,
  type Safeguards,
  VENUES,
  type VenueName,
} from '../../../app/features/membership/records/vocabulary.ts';
import { call } from '../../api/client.ts';
import { useHasRole } from '../../api/status.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../kit/button.tsx';
import { Dialog } from '../../kit/dialog.tsx';
import { Checkbox, Select, TextArea, TextField } from '../../kit/fields.tsx';
import { Form, type FormValues } from '../../kit/form.tsx';
import { Tabs } from '../../kit/tabs.tsx';
import { toast } from '../../kit/toasts.tsx';
import { usePeople, usePersonAt } from '../common/people.tsx';

const VENUE_CHOICES = VENUES.map((venue) => [venue, venue] as const);

export function SettingsButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button onPress={() => setOpen(true)}>Exchange settings…</Button>
      {isOpen && <SettingsDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function SettingsDialog({ onClose }: { readonly onClose: () => void }): ReactNode {
  const { data: settings } = useQuery('membership.settings');
  if (!settings) return null;
  const tabs = [
    { id: 'letterhead', title: 'Letterhead', content: <LetterheadForm letterheads={settings.letterheads} /> },
    { id: 'titles', title: 'Titles', content: <TitleForm /> },
    { id: 'safeguards', title: 'Safeguards', content: <SafeguardsForm safeguards={settings.safeguards} /> },
  ];
  return (
    <Dialog title="Exchange settings" wide onClose={onClose}>
      <div className="exchange-settings">
        <Tabs label="Exchange settings" tabs={tabs} actions={<Button onPress={onClose}>Close</Button>} />
      </div>
    </Dialog>
  );
}

function LetterheadForm({ letterheads }: { readonly letterheads: Readonly<Record<VenueName, Letterhead>> }): ReactNode {
  const [venue, setVenue] = useState<VenueName>('BYX');
  const letterhead = letterheads[venue];
  const field = (name: keyof Letterhead): Record<'name' | 'defaultValue', string> => ({
    name,
    defaultValue: letterhead[name],
  });
  async function save({ text }: FormValues): Promise<void> {
    const typed = Object.fromEntries(Object.keys(letterhead).map((name) => [name, text(name)]));
    await call('membership.setLetterhead', { ...typed, venue });
    toast(`Notices from ${venue} carry this letterhead from now on.`);
  }
  return (
    <Form submitLabel="Save letterhead" onSubmit={save}>
      <Select label="Venue" choices={VENUE_CHOICES} value={venue} onChange={setVenue} />
      <div key={venue} className="stack">
        <div className="columns">
          <TextField label="Exchange" {...field('name')} />
          <TextField label="Department" {...field('department')} />
        </div>
        <div className="columns">
          <TextArea label="Address" {...field('address')} />
          <TextArea label="Address for appeals, if another" {...field('appealAddress')} />
        </div>
        <div className="columns">
          <TextField label="Email" inputMode="email" {...field('email')} />
          <TextField label="Email for appeals, if another" inputMode="email" {...field('appealEmail')} />
        </div>
        <div className="columns">
          <TextField label="Phone" type="tel" {...field('phone')} />
          <TextField label="Hour for appeals, Eastern" type="time" required {...field('appealHour')} />
        </div>
      </div>
    </Form>
  );
}

function TitleForm(): ReactNode {
  const people = usePeople().filter(({ enabled }) => enabled);
  const personAt = usePersonAt();
  const [username, setUsername] = useState(people[0]?.username ?? '');
  async function save({ text }: FormValues): Promise<void> {
    await call('membership.setTitle', { username, title: text('title') });
    toast('The title holds from now on. Earlier records keep the old one.');
  }
  return (
    <Form submitLabel="Save title" onSubmit={save}>
      <Select
        label="Operator"
        choices={people.map((each) => [each.username, each.name] as const)}
        value={username}
        onChange={setUsername}
      />
      <TextField
        key={username}
        label="Title"
        name="title"
        defaultValue={personAt(username).title}
        hint="Printed under the signature. Leave it empty to use the operator's role."
      />
    </Form>
  );
}

function SafeguardsForm({ safeguards }: { readonly safeguards: Safeguards }): ReactNode {
  const maySet = useHasRole(MAY.setSafeguards);
  const names = Object.keys(SAFEGUARD_NAMES) as (keyof Safeguards)[];
  async function save({ checked }: FormValues): Promise<void> {
    await call('membership.setSafeguards', Object.fromEntries(names.map((name) => [name, checked(name)])));
    toast('The safeguards are saved.');
  }
  return (
    <Form submitLabel="Save safeguards" onSubmit={save}>
      <fieldset className="options" disabled={!maySet}>
        <legend>Set by the CRO</legend>
        {names.map((name) => (
          <Checkbox key={name} label={SAFEGUARD_NAMES[name]} name={name} defaultChecked={safeguards[name]} />
        ))}
      </fieldset>
    </Form>
  );
}
