import { type ReactNode, useState } from 'react';
import type { Referral } from '../../../app/features/membership/records/records.ts';
import { DECISION_NAMES, MAY, REFERRED_KINDS } from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { useStatus } from '../../api/status.ts';
import { RoleButton } from '../../kit/button.tsx';
import { dayAndTime } from '../../kit/format.ts';
import { Facts } from '../../kit/panel.tsx';
import { Remark, useNameOf } from '../common/people.tsx';
import { stateName } from '../common/states.tsx';
import { RemarkButton } from '../forms/fields.tsx';
import { FirmMatters } from '../forms/firm.tsx';
import { type Draft, draftOf, Preview } from '../forms/issue.tsx';
import { Card, typed } from './card.tsx';

/** The decisions that have not issued. One that was approved shows as its decision. */
export function referralCards(file: MemberFile, arePending: boolean): ReactNode[] {
  return file.referrals
    .filter(({ status }) => status !== 'approved' && (status === 'pending') === arePending)
    .toReversed()
    .map((each) => <ReferralCard key={`referral ${each.id}`} file={file} referral={each} />);
}

function ReferralCard({ file, referral }: { readonly file: MemberFile; readonly referral: Referral }): ReactNode {
  const { venue, step, input, status, author, time, closedBy, closedTime, remark } = referral;
  const nameOf = useNameOf();
  const isPending = status === 'pending';
  const matters = file.applications.filter((each) => each.venue === venue).flatMap(({ firmMatters }) => firmMatters);
  const clearance = input.principal ? 'Cleared' : 'Not cleared';
  return (
    <Card
      title={`${venue} · Proposed ${DECISION_NAMES[REFERRED_KINDS[step]].toLowerCase()}`}
      state={isPending ? 'referred' : status}
      actions={isPending && <ReferralActions referral={referral} />}
    >
      {isPending && step === 'approve' && <FirmMatters matters={matters} />}
      <Facts
        facts={[
          ['Proposed by', `${nameOf(author, time)}, ${dayAndTime(time).slice(0, 16)}`],
          ['Reasons', typed(input.reasons ?? input.grounds ?? null)],
          ['Principal orders', input.principal === undefined ? undefined : clearance],
          ['Reason for going on', typed(input.firmReason ?? null)],
        ]}
      />
      {closedBy && closedTime && (
        <Remark label={stateName(status)} author={closedBy} time={closedTime}>
          {remark}
        </Remark>
      )}
    </Card>
  );
}

function ReferralActions({ referral: { id, author } }: { readonly referral: Referral }): ReactNode {
  const isOwn = useStatus().operator.username === author;
  const [draft, setDraft] = useState<Draft>();
  const read = async (): Promise<void> => setDraft(await draftOf({ step: 'approveReferral', input: { id } }));
  return (
    <>
      {isOwn ? (
        <small>Another reviewer or the CRO approves it.</small>
      ) : (
        <RoleButton variant="primary" roles={MAY.approveNotices} onPress={read}>
          Read and approve…
        </RoleButton>
      )}
      <RemarkButton
        label={isOwn ? 'Take back' : 'Return'}
        title="Issue nothing"
        field="Reason"
        roles={MAY.approveNotices}
        onSubmit={(text) => call('membership.returnReferral', { id, text })}
      />
      {draft && <Preview draft={draft} issueLabel="Approve and issue notice" onClose={() => setDraft(undefined)} />}
    </>
  );
}
