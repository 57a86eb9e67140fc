import type { ReactNode } from 'react';
import type { Seat } from '../../app/features/membership/appeals/panel.ts';
import type { CountedVote } from '../../app/features/membership/appeals/votes.ts';
import { MAY, nameAndTitle, outcomeText } from '../../app/features/membership/records/vocabulary.ts';
import type { AppealRecord } from '../../app/features/membership/views/appeal-record.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Select } from '../kit/fields.tsx';
import { NONE } from '../kit/format.ts';
import { Badge, Notice } from '../kit/notice.tsx';
import { Facts } from '../kit/panel.tsx';
import { Remark, useNameOf, usePersonAt } from '../members/common/people.tsx';
import { Card } from '../members/file/card.tsx';
import { DecideButton, VoteButton } from './decide.tsx';

const SEAT_NAMES = ['Chair (CRO or designee)', 'First officer', 'Second officer'];

interface Props {
  readonly record: AppealRecord;
}

export function PanelCard({ record }: Props): ReactNode {
  const { status, votes, awaiting, majority } = record.appeal;
  const isPending = status === 'pending';
  const personAt = usePersonAt();
  const voteOf = (username: string | null): CountedVote | undefined => votes.find(({ author }) => author === username);
  const holderOf = ({ username, fault }: Seat): ReactNode => (
    <>
      {username ? nameAndTitle(personAt(username, record.closedTime)) : !isPending && NONE}{' '}
      {username && <VoteBadge vote={voteOf(username)} isPending={isPending} />}{' '}
      {fault && (
        <>
          <Badge tone="warning">{username ? 'Must be replaced' : 'Vacant'}</Badge>{' '}
          <span className="muted">{fault}</span>
        </>
      )}
    </>
  );
  const actions = (
    <>
      <NameChairButton record={record} />
      <DesignateButton record={record} />
      <VoteButton record={record} />
      <DecideButton record={record} />
    </>
  );
  return (
    <Card title="RPI Panel" actions={isPending && actions}>
      <Facts facts={record.seats.map((seat, index) => [SEAT_NAMES[index] ?? '', holderOf(seat)])} />
      {votes
        .filter(({ reasons }) => reasons)
        .map(({ id, isDissent, author, time, reasons }) => (
          <Remark key={id} label={isDissent ? 'Dissent' : 'Reasons for the vote'} author={author} time={time}>
            {reasons}
          </Remark>
        ))}
      {isPending && record.appeal.isReady && awaiting.length === 0 && !majority && (
        <Notice tone="warning">No two votes agree. There is no majority until one is changed.</Notice>
      )}
      {isPending && (
        <small>
          Each member votes, and the chair issues what the majority decides. Whoever made or approved the decision under
          appeal cannot sit.
        </small>
      )}
    </Card>
  );
}

function VoteBadge({ vote, isPending }: { readonly vote?: CountedVote; readonly isPending: boolean }): ReactNode {
  if (!vote) return <span className="muted">{isPending ? '· has not voted' : '· did not vote'}</span>;
  return <Badge tone={vote.isDissent ? 'special' : 'info'}>{`Voted to ${outcomeText(vote)}`}</Badge>;
}

interface SeatFieldProps {
  readonly label: string;
  readonly eligible: readonly string[];
  readonly holder?: string;
}

function SeatField({ label, eligible, holder = '' }: SeatFieldProps): ReactNode {
  const nameOf = useNameOf();
  const choices = [['', 'Choose…'] as const, ...eligible.map((username) => [username, nameOf(username)] as const)];
  return <Select label={label} name="seat" required choices={choices} defaultValue={holder} />;
}

function NameChairButton({ record: { appeal, eligible } }: Props): ReactNode {
  const { operator } = useStatus();
  return (
    <FormButton
      label="Name chair…"
      title="Take the chair, or name a designee"
      submitLabel="Name chair"
      roles={MAY.nameChair}
      onSubmit={({ text }) => call('membership.nameChair', { id: appeal.id, chair: text('seat') })}
    >
      <SeatField label="Chair" eligible={eligible.chair} holder={appeal.chair ?? operator.username} />
    </FormButton>
  );
}

function DesignateButton({ record: { appeal, eligible } }: Props): ReactNode {
  return (
    <FormButton
      label="Designate officers…"
      title="Designate two officers of the exchange"
      submitLabel="Designate"
      roles={MAY.designateOfficers}
      onSubmit={({ all }) => call('membership.designateOfficers', { id: appeal.id, officers: all('seat') })}
    >
      <SeatField label="First officer" eligible={eligible.officer} holder={appeal.officers[0]} />
      <SeatField label="Second officer" eligible={eligible.officer} holder={appeal.officers[1]} />
      {eligible.officer.length < 2 && (
        <p>Too few officers can sit. An administrator gives the Officer role under Settings.</p>
      )}
    </FormButton>
  );
}
