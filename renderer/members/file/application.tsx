import type { ReactNode } from 'react';
import type { Note } from '../../../app/features/membership/records/records.ts';
import { BASIS_NAMES, isOpen } from '../../../app/features/membership/records/vocabulary.ts';
import type { ApplicationFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { Badge } from '../../kit/notice.tsx';
import { Facts } from '../../kit/panel.tsx';
import { Remark, useNameOf } from '../common/people.tsx';
import { ApplicationActions, ApplicationUpkeep } from '../forms/application.tsx';
import { AttachButton } from '../forms/attach.tsx';
import { Card, typed } from './card.tsx';
import { Documents, filedUnder } from './documents.tsx';

const NOTE_LABELS: Readonly<Record<Note['kind'], string>> = {
  comment: 'Comment',
  request: 'Request to the applicant',
  answer: "The applicant's answer",
  closed: 'Closed',
  reopened: 'Reopened',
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
      {open && <ApplicationActions application={application} />}
      <Facts
        facts={[
          ['Basis', BASIS_NAMES[basis]],
          ['Order flow', typed(description)],
          ['Assigned to', assignee ? nameOf(assignee) : undefined],
        ]}
      />
      {(open || checklist.some(({ isMet }) => !isMet)) && <Checklist application={application} />}
      {notes.map((note) => (
        <Remark key={note.id} label={NOTE_LABELS[note.kind]} author={note.author} time={note.time}>
          {note.text}
        </Remark>
      ))}
      <Documents documents={filedUnder(file, `application:${id}`)} canSetAside={open} />
    </Card>
  );
}

function Checklist({ application }: Pick<Props, 'application'>): ReactNode {
  const missing = application.checklist.filter(({ isMet }) => !isMet).length;
  return (
    <table className="table checklist">
      <caption>Checklist: {missing === 0 ? 'complete' : `${missing} missing, so it cannot be approved`}</caption>
      <tbody>
        {application.checklist.map(({ title, paragraph, kind, isMet }) => (
          <tr key={title}>
            <td>{isMet ? <Badge tone="good">On file</Badge> : <Badge tone="warning">Missing</Badge>}</td>
            <th scope="row">
              {title} <small>{paragraph}</small>
            </th>
            <td className="number">
              {kind && isOpen(application) && <AttachButton id={application.id} kind={kind} />}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
