import type { ReactNode } from 'react';
import { fullName, MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { Facts } from '../../kit/panel.tsx';
import { hrefOf, navigate } from '../../kit/route.ts';
import { EditMemberButton } from '../forms/member.tsx';
import { typed } from './card.tsx';

export function Profile({ file }: { readonly file: MemberFile }): ReactNode {
  const { member, related, applications, customers, findings } = file;
  const contacts = member.contacts.map((contact) => Object.values(contact).filter(Boolean).join(' · '));
  const others = related.map((other) => (
    <div key={other.id}>
      <a href={hrefOf('members', { member: other.mpid })}>{other.mpid}</a> {fullName(other)}
    </div>
  ));
  async function remove(): Promise<void> {
    await call('membership.removeMember', { mpid: member.mpid });
    navigate('members');
  }
  return (
    <>
      <Facts
        facts={[
          ['Firm', typed(member.name)],
          ['Division', typed(member.division)],
          ['MPID', member.mpid],
          ['CRD number', member.crd],
          ['Address', typed(member.address)],
          ['Contacts', typed(contacts.join('\n')) ?? 'None yet'],
          ['Same firm', others.length > 0 ? others : undefined],
        ]}
      />
      <div className="row">
        <EditMemberButton member={member} />
        {applications.length + customers.length + findings.length === 0 && (
          <FormButton
            label="Remove…"
            title={`Remove ${member.mpid}`}
            submitLabel="Remove"
            danger
            roles={MAY.keepMembers}
            onSubmit={remove}
          >
            <p>For a member that was added by mistake. The audit trail keeps a record of it.</p>
          </FormButton>
        )}
      </div>
    </>
  );
}
