import type { ReactNode } from 'react';
import type { Note } from '../../../app/features/membership/records/records.ts';
import { BASIS_NAMES, isOpen } from '../../../app/features/membership/records/vocabulary.ts';
import type { ApplicationFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { Facts } from '../../kit/panel.tsx';
import { Remark, useNameOf } from '../common/people.tsx';
import { ApplicationActions, ApplicationUpkeep } from '../forms/application.tsx';
import { AttachButton } from '../forms/attach.tsx';
import { FirmMatters } from '../forms/firm.tsx';
import { Card, typed } from './card.tsx';
import { Checklist } from './checklist.tsx';
import { WithDeliveries } from './delivery.tsx';
import { filedUnder } from './documents.tsx';

const NOTE_LABELS: Readonly<Record<Note['kind'], string>> = {
  comment: 'Comment',
  request: 'Request to the applicant',
  answer: "The applicant's answer",
  closed: 'Closed',
  reopened: 'Reopened',
  firm: 'Under the same CRD number',
};

interface Props {
  readonly file: MemberFile;
  readonly application: ApplicationFile;
}

export function ApplicationCard({ file, application }: Props): ReactNode {
  const { id, venue, receivedOn, status, basis, description, assignee, checklist, notes } = application;
  const nameOf = useNameOf();
  const open = isOpen(application);
  return (
    <Card
      title={`${venue} application received ${receivedOn}`}
      state={status}
      actions={open && <ApplicationUpkeep application={application} />}
    >
      {open && <ApplicationActions file={file} application={application} />}
      <FirmMatters matters={application.firmMatters} />
      <Facts
        facts={[
          ['Basis', BASIS_NAMES[basis]],
          ['Order flow', typed(description)],
          ['Assigned to', assignee && open ? nameOf(assignee) : undefined],
        ]}
      />
      {(open || checklist.some(({ isMet }) => !isMet)) && (
        <Checklist
          requirements={checklist}
          consequence="so it cannot be approved"
          actionOf={({ kind }) => kind && open && <AttachButton id={id} kind={kind} />}
        />
      )}
      {notes.map((note) => (
        <Remark key={note.id} label={NOTE_LABELS[note.kind]} author={note.author} time={note.time}>
          {note.text}
        </Remark>
      ))}
      <WithDeliveries file={file} documents={filedUnder(file, `application:${id}`)} canSetAside={open} />
    </Card>
  );
}
