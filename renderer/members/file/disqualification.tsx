import type { ReactNode } from 'react';
import type { DisqualificationFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { EmptyState } from '../../kit/notice.tsx';
import { Facts } from '../../kit/panel.tsx';
import { Remark } from '../common/people.tsx';
import { RemarkButton } from '../forms/fields.tsx';
import { AddEvidenceButton, DisqualifyButton, DraftButton } from '../forms/standing.tsx';
import { Card, typed } from './card.tsx';
import { Documents, filedUnder } from './documents.tsx';

export function Disqualifications({ file }: { readonly file: MemberFile }): ReactNode {
  const { member, venues, disqualifications } = file;
  const undrafted = venues.filter(
    ({ venue, standing }) =>
      standing?.status === 'approved' &&
      !disqualifications.some((each) => each.venue === venue && each.status === 'draft'),
  );
  return (
    <>
      {disqualifications.toReversed().map((each) => (
        <DisqualificationCard key={each.id} file={file} disqualification={each} />
      ))}
      <div className="row">
        {undrafted.map(({ venue }) => (
          <DraftButton key={venue} party={{ mpid: member.mpid, venue }} />
        ))}
      </div>
      {disqualifications.length === 0 && (
        <EmptyState title="No disqualification">
          For an RMO, start a draft here or from an alert to gather evidence. A draft changes nothing for the member.
        </EmptyState>
      )}
    </>
  );
}

interface Props {
  readonly file: MemberFile;
  readonly disqualification: DisqualificationFile;
}

export function DisqualificationCard({ file, disqualification }: Props): ReactNode {
  const { id, venue, status, grounds, openedOn, evidence } = disqualification;
  const isInForce =
    file.venues.some((each) => each.venue === venue && each.standing?.status === 'disqualified') &&
    file.disqualifications.findLast((each) => each.venue === venue) === disqualification;
  return (
    <Card
      title={`${venue} disqualification opened ${openedOn}`}
      state={status}
      actions={isInForce && <AddEvidenceButton party={disqualification} />}
    >
      {status === 'draft' && (
        <div className="row">
          <DisqualifyButton party={disqualification} draft={disqualification} />
          <AddEvidenceButton party={disqualification} />
          <DraftButton party={disqualification} draft={disqualification} />
          <RemarkButton
            label="Drop"
            title="Drop the draft"
            field="Reason"
            hint="Its evidence stays in the file."
            onSubmit={(text) => call('membership.dropDraft', { id, text })}
          />
        </div>
      )}
      <Facts facts={[['Grounds', typed(grounds) ?? 'Not written yet']]} />
      {evidence.map((each) => (
        <Remark
          key={each.id}
          label={each.source ? `Evidence from ${each.source.replace(':', ' ')}` : 'Evidence'}
          author={each.author}
          time={each.time}
        >
          {each.summary}
        </Remark>
      ))}
      <Documents documents={filedUnder(file, `disqualification:${id}`)} />
    </Card>
  );
}
