import { type ReactNode, useState } from 'react';
import type { StepRequest } from '../../app/features/membership/methods/steps.ts';
import { type Outcome, outcomeText, type Ruling } from '../../app/features/membership/records/vocabulary.ts';
import type { AppealRecord } from '../../app/features/membership/views/appeal-record.ts';
import { WORKING_ROLES } from '../../app/runtime/roles.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, Select, TextArea, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { Notice } from '../kit/notice.tsx';
import { navigate } from '../kit/route.ts';
import { IssueButton } from '../members/forms/issue.tsx';

const RULINGS = [
  ['', 'Choose…'],
  ['upheld', 'Uphold'],
  ['modified', 'Modify'],
  ['overturned', 'Overturn'],
] as const;

interface Props {
  readonly record: AppealRecord;
}

function outcomeIn({ text, optional, checked }: FormValues): Outcome & { reapplyFrom?: string } {
  return {
    ruling: text('ruling') as Ruling,
    reapplyFrom: optional('reapplyFrom'),
    withoutPrincipal: checked('withoutPrincipal'),
  };
}

export function VoteButton({ record }: Props): ReactNode {
  const { id, mpid, against, chair, officers, awaiting } = record.appeal;
  const { username } = useStatus().operator;
  if (chair !== username && !officers.includes(username)) return null;
  const isFirst = awaiting.includes(username);
  return (
    <FormButton
      label={isFirst ? 'Vote…' : 'Change vote…'}
      title={`Your vote on the ${against} of ${mpid}`}
      submitLabel="Record vote"
      variant={isFirst ? 'primary' : 'plain'}
      onSubmit={(values) => call('membership.vote', { id, ...outcomeIn(values), reasons: values.text('reasons') })}
    >
      <RulingFields record={record} label="I vote to" />
      <TextArea
        label="Your reasons"
        name="reasons"
        rows={5}
        hint="If you are outvoted, the notice prints them as your dissent."
      />
    </FormButton>
  );
}

export function DecideButton({ record }: Props): ReactNode {
  const { id, mpid, against, chair, isReady, votes, majority } = record.appeal;
  const { operator } = useStatus();
  const needsVotes = useQuery('membership.settings').data?.safeguards.panelVotes || votes.length > 0;
  function requestOf(values: FormValues): StepRequest {
    // Deciding reorders the queue, and the record on show must not change with it.
    navigate('appeals', { appeal: id });
    const outcome = majority ? { ...majority, reapplyFrom: majority.reapplyFrom ?? undefined } : outcomeIn(values);
    return { step: 'decideAppeal', input: { id, ...outcome, reasons: values.text('reasons') } };
  }
  return (
    <IssueButton
      label="Record decision…"
      title={`The Panel's decision on the ${against} of ${mpid}`}
      issueLabel="Issue final decision"
      variant={majority ? 'primary' : 'plain'}
      roles={WORKING_ROLES}
      disabled={!isReady || chair !== operator.username || (needsVotes && !majority)}
      requestOf={requestOf}
    >
      {majority ? (
        <Notice>The majority voted to {outcomeText(majority)}.</Notice>
      ) : (
        <>
          <Notice tone="warning">Nobody has voted. If you go on, the notice says that no votes were taken.</Notice>
          <RulingFields record={record} label="The Panel decides to" />
        </>
      )}
      <TextArea
        label="Reasons"
        name="reasons"
        rows={5}
        required
        defaultValue={votes.find(({ isDissent, reasons }) => !isDissent && reasons)?.reasons}
        hint="Printed in the notice, which is the exchange's final action."
      />
    </IssueButton>
  );
}

function RulingFields({ record, label }: Props & { readonly label: string }): ReactNode {
  const [ruling, setRuling] = useState<Ruling | ''>('');
  return (
    <>
      <Select label={label} name="ruling" required choices={RULINGS} value={ruling} onChange={setRuling} />
      {ruling === 'modified' ? <Modification record={record} /> : ruling && <Notice>{record.effects[ruling]}</Notice>}
    </>
  );
}

function Modification({ record: { appeal, file, isSuperseded, effects } }: Props): ReactNode {
  const [isReinstated, setReinstated] = useState(false);
  const decision = file.decisions.find(({ id }) => id === appeal.decisionId);
  if (isSuperseded || !decision) return <Notice>{effects.upheld}</Notice>;
  return (
    <>
      {decision.principal && (
        <Checkbox label="Reinstate, without principal orders" name="withoutPrincipal" onChange={setReinstated} />
      )}
      <TextField
        label="May reapply from"
        name="reapplyFrom"
        type="date"
        disabled={isReinstated}
        defaultValue={decision.reapplyFrom ?? undefined}
        hint="It can be brought forward, never put back. Leave it to modify only the reasons."
      />
    </>
  );
}
