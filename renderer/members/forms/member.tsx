import { type ReactNode, useState } from 'react';
import type { Contact, Member } from '../../../app/features/membership/records/records.ts';
import { MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { Profile } from '../../../app/features/membership/rules/members.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../kit/button.tsx';
import { FormButton } from '../../kit/dialog.tsx';
import { TextArea, TextField } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { openFile } from '../common/place.ts';

export function AddMemberButton(): ReactNode {
  async function add(values: FormValues): Promise<void> {
    const profile = profileIn(values);
    await call('membership.addMember', profile);
    openFile(profile.mpid.trim().toUpperCase());
  }
  return (
    <FormButton
      label="Add member…"
      title="Add a member"
      submitLabel="Add member"
      wide
      roles={MAY.keepMembers}
      onSubmit={add}
    >
      <MemberFields />
    </FormButton>
  );
}

export function EditMemberButton({ member }: { readonly member: Member }): ReactNode {
  return (
    <FormButton
      label="Edit…"
      title={`Edit ${member.mpid}`}
      submitLabel="Save"
      wide
      roles={MAY.keepMembers}
      onSubmit={(values) => call('membership.updateMember', profileIn(values))}
    >
      <MemberFields member={member} />
    </FormButton>
  );
}

function MemberFields({ member }: { readonly member?: Member }): ReactNode {
  const contacts = member?.contacts ?? [];
  const [rows, setRows] = useState(Math.max(1, contacts.length));
  return (
    <>
      <div className="columns">
        <TextField label="Firm name" name="name" required defaultValue={member?.name} />
        <TextField
          label="Division"
          name="division"
          defaultValue={member?.division}
          hint="Only if a part of the firm holds the status."
        />
      </div>
      <div className="columns">
        <TextField
          label="MPID"
          name="mpid"
          required
          readOnly={member !== undefined}
          defaultValue={member?.mpid}
          hint="As on its orders. It cannot be changed, and a division needs its own."
        />
        <TextField label="CRD number" name="crd" required inputMode="numeric" defaultValue={member?.crd} />
      </div>
      <TextArea label="Address" name="address" rows={2} defaultValue={member?.address} />
      {Array.from({ length: rows }, (_, index) => index + 1).map((number) => (
        <ContactFields key={number} number={number} contact={contacts[number - 1]} />
      ))}
      <div className="row">
        <Button onPress={() => setRows(rows + 1)}>Another contact</Button>
        <small>Notices name the first contact. Clear a contact's fields to remove it.</small>
      </div>
    </>
  );
}

function ContactFields({ number, contact }: { readonly number: number; readonly contact?: Contact }): ReactNode {
  return (
    <fieldset className="columns" aria-label={`Contact ${number}`}>
      <TextField label="Contact" name="contact" defaultValue={contact?.name} />
      <TextField label="Title" name="title" defaultValue={contact?.title} />
      <TextField label="Email" name="email" inputMode="email" defaultValue={contact?.email} />
      <TextField label="Phone" name="phone" type="tel" defaultValue={contact?.phone} />
    </fieldset>
  );
}

function profileIn({ text, all }: FormValues): Profile & { contacts: Contact[] } {
  const contacts = all('contact').map((name, index) => {
    const field = (key: string): string => all(key)[index] ?? '';
    return { name, title: field('title'), email: field('email'), phone: field('phone') };
  });
  return {
    mpid: text('mpid'),
    name: text('name'),
    division: text('division'),
    crd: text('crd'),
    address: text('address'),
    contacts: contacts.filter((contact) => Object.values(contact).some((value) => value.trim())),
  };
}
