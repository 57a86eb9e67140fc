import { type ReactNode, useState } from 'react';
import type { Ruling } from '../../app/features/membership/records/vocabulary.ts';
import type { AppealRecord } from '../../app/features/membership/views/appeal-record.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, Select, TextArea, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { Notice } from '../kit/notice.tsx';
import { navigate } from '../kit/route.ts';

const RULINGS = [
  ['', 'Choose…'],
  ['upheld', 'Uphold'],
  ['modified', 'Modify'],
  ['overturned', 'Overturn'],
] as const;

interface Props {
  readonly record: AppealRecord;
}

export function DecideButton({ record }: Props): ReactNode {
  const { id, mpid, against, chair, isReady } = record.appeal;
  const { operator } = useStatus();
  async function decide({ text, optional, checked }: FormValues): Promise<void> {
    // Deciding reorders the queue, and the record on show must not change with it.
    navigate('appeals', { appeal: id });
    await call('membership.decideAppeal', {
      id,
      ruling: text('ruling') as Ruling,
      reasons: text('reasons'),
      reapplyFrom: optional('reapplyFrom'),
      withoutPrincipal: checked('withoutPrincipal'),
    });
  }
  return (
    <FormButton
      label="Record decision…"
      title={`The Panel's decision on the ${against} of ${mpid}`}
      submitLabel="Issue final decision"
      variant="primary"
      disabled={!isReady || chair !== operator.username}
      onSubmit={decide}
    >
      <RulingFields record={record} />
      <TextArea
        label="Reasons"
        name="reasons"
        rows={5}
        required
        hint="Printed in the notice, which is the exchange's final action."
      />
    </FormButton>
  );
}

function RulingFields({ record }: Props): ReactNode {
  const [ruling, setRuling] = useState<Ruling | ''>('');
  return (
    <>
      <Select
        label="The Panel decides to"
        name="ruling"
        required
        choices={RULINGS}
        value={ruling}
        onChange={setRuling}
      />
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
