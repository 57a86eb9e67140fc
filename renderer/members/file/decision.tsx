import type { ReactNode } from 'react';
import {
  DECISION_NAMES,
  type DecisionKind,
  nameAndTitle,
} from '../../../app/features/membership/records/vocabulary.ts';
import type { DecisionFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { Facts } from '../../kit/panel.tsx';
import { hrefOf } from '../../kit/route.ts';
import { AppealButton } from '../forms/appeal.tsx';
import { Card, typed } from './card.tsx';
import { WithDeliveries } from './delivery.tsx';
import { filedUnder } from './documents.tsx';

const REASONS_LABELS: Readonly<Partial<Record<DecisionKind, string>>> = {
  disqualification: 'Grounds',
  'carry-over': 'Remarks',
};

interface Props {
  readonly file: MemberFile;
  readonly decision: DecisionFile;
}

export function DecisionCard({ file, decision }: Props): ReactNode {
  const { id, venue, kind, matter, issuedOn, actors, reasons, status, principal, reapplyFrom } = decision;
  const appeal = file.appeals.find(({ decisionId }) => decisionId === id);
  const heard = file.appeals.find((each) => matter === `appeal:${each.id}`);
  const appealable = file.unappealed.filter((each) => each.id === id);
  const dissent = heard?.votes.find(({ isDissent }) => isDissent);
  const byCapacity = [...Map.groupBy(actors, ({ capacity }) => capacity)];
  return (
    <Card
      title={`${venue} · ${DECISION_NAMES[kind]} · ${issuedOn}`}
      state={heard?.status}
      actions={appealable.length > 0 && <AppealButton decisions={appealable} />}
    >
      <Facts
        facts={[
          [
            'Origin',
            kind === 'carry-over' ? 'Decided before the console was used. No notice was issued here.' : undefined,
          ],
          ...byCapacity.map(([capacity, people]) => [capacity, people.map(nameAndTitle).join('; ')] as const),
          [REASONS_LABELS[kind] ?? 'Reasons', typed(reasons)],
          ['Dissent', typed(dissent?.reasons ?? null)],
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
      <WithDeliveries file={file} documents={filedUnder(file, `decision:${id}`)} />
    </Card>
  );
}

function deadlineOf({ appealBy, appealDeadline }: DecisionFile): string | undefined {
  if (appealDeadline === appealBy) return appealBy ?? undefined;
  return `${appealDeadline} (the notice says ${appealBy}; a closing has been added since)`;
}
