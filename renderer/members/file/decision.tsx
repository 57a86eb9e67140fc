import type { ReactNode } from 'react';
import { DECISION_NAMES } from '../../../app/features/membership/records/vocabulary.ts';
import type { DecisionFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { Facts } from '../../kit/panel.tsx';
import { hrefOf } from '../../kit/route.ts';
import { useNameOf } from '../common/people.tsx';
import { AppealButton } from '../forms/appeal.tsx';
import { Card, typed } from './card.tsx';
import { Documents, filedUnder } from './documents.tsx';

interface Props {
  readonly file: MemberFile;
  readonly decision: DecisionFile;
}

export function DecisionCard({ file, decision }: Props): ReactNode {
  const { id, venue, kind, matter, issuedOn, decidedBy, reasons, status, principal, reapplyFrom } = decision;
  const nameOf = useNameOf();
  const appeal = file.appeals.find(({ decisionId }) => decisionId === id);
  const heard = file.appeals.find((each) => matter === `appeal:${each.id}`);
  const appealable = file.unappealed.filter((each) => each.id === id);
  const deciders = heard ? [decidedBy, ...heard.officers] : [decidedBy];
  return (
    <Card
      title={`${venue} · ${DECISION_NAMES[kind]} · ${issuedOn}`}
      state={heard?.status}
      actions={appealable.length > 0 && <AppealButton decisions={appealable} />}
    >
      <Facts
        facts={[
          [kind === 'withdrawal' ? 'Entered by' : 'Decided by', deciders.map(nameOf).join(', ')],
          [kind === 'disqualification' ? 'Grounds' : 'Reasons', typed(reasons)],
          ['Status after it', `${status}${status === 'approved' && principal ? ', also for principal orders' : ''}`],
          ['Appeal by', deadlineOf(decision)],
          ['Reapply from', reapplyFrom ?? undefined],
          [
            'Appeal',
            appeal && (
              <a key="appeal" href={hrefOf('appeals', { appeal: appeal.id })}>
                Received {appeal.receivedOn}, {appeal.status}
              </a>
            ),
          ],
        ]}
      />
      <Documents documents={filedUnder(file, `decision:${id}`)} />
    </Card>
  );
}

function deadlineOf({ appealBy, appealDeadline }: DecisionFile): string | undefined {
  if (appealDeadline === appealBy) return appealBy ?? undefined;
  return `${appealDeadline} (the notice says ${appealBy}; a closing has been added since)`;
}
