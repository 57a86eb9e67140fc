import { type ReactNode, useState } from 'react';
import { WORKING_ROLES } from '../../app/runtime/roles.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { RoleButton } from '../kit/button.tsx';
import { FormDialog } from '../kit/dialog.tsx';
import { Select, TextArea, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { timeOfDay } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';
import { update, useCursor } from './cursor.ts';
import { chosenIncident, exportIncident } from './incident.tsx';
import type { OpenInvestigation } from './open.ts';
import { useExplanation } from './replay-why.tsx';

const NEW = 'new';

type Purpose = 'bookmark' | 'export';

export function BookmarkButtons({ open }: { readonly open: OpenInvestigation }): ReactNode {
  const [purpose, setPurpose] = useState<Purpose>();
  const begin = (chosen: Purpose): void => {
    update({ isPlaying: false });
    setPurpose(chosen);
  };
  return (
    <>
      <RoleButton roles={WORKING_ROLES} onPress={() => begin('bookmark')}>
        Bookmark…
      </RoleButton>
      <RoleButton roles={WORKING_ROLES} variant="primary" onPress={() => begin('export')}>
        Export proof…
      </RoleButton>
      {purpose && <BookmarkDialog open={open} purpose={purpose} onClose={() => setPurpose(undefined)} />}
    </>
  );
}

interface DialogProps {
  readonly open: OpenInvestigation;
  readonly purpose: Purpose;
  readonly onClose: () => void;
}

/** Keeps the moment being explained in an incident. Every field has a fair default, so Enter is enough. */
function BookmarkDialog({ open: { id, title }, purpose, onClose }: DialogProps): ReactNode {
  const { member, moment } = useCursor();
  const { data: why } = useExplanation();
  const { data: incidents } = useQuery('investigation.incidents');
  const [choice, setChoice] = useState<string>();
  if (!why || !incidents) return null;

  const { seq, time, order, symbol = moment?.symbol } = why;
  const joinable = incidents.filter(({ isOnShow, state }) => isOnShow && state !== 'closed');
  const incident = choice ?? String(joinable[0]?.id ?? NEW);
  const when = time ? timeOfDay(time, 'seconds') : `step ${seq}`;

  async function submit(values: FormValues): Promise<void> {
    const kept = await call('investigation.bookmark', {
      id,
      incident: incident === NEW ? { title: values.text('title') } : Number(incident),
      label: values.text('label'),
      note: values.optional('note'),
      spot: { seq, time, symbol, order, member },
    });
    chosenIncident.set(kept);
    if (purpose === 'bookmark') toast(`Bookmarked in incident ${kept}.`);
    else void exportIncident(kept);
  }

  return (
    <FormDialog
      title={purpose === 'export' ? 'Export proof' : 'Bookmark this moment'}
      submitLabel={purpose === 'export' ? 'Export' : 'Save'}
      onSubmit={submit}
      onClose={onClose}
    >
      {joinable.length > 0 && (
        <Select
          label="Incident"
          value={incident}
          onChange={setChoice}
          choices={[
            ...joinable.map((each) => [String(each.id), `${each.id}: ${each.title}`] as const),
            [NEW, 'A new incident'],
          ]}
        />
      )}
      {incident === NEW && (
        <TextField
          name="title"
          label="Title of the new incident"
          maxLength={200}
          defaultValue={[why.member ?? title, symbol && `in ${symbol}`, `at ${when}`]
            .filter(Boolean)
            .join(' ')
            .slice(0, 200)}
        />
      )}
      <TextField
        name="label"
        label="Bookmark"
        maxLength={200}
        defaultValue={order === undefined ? `At ${when}` : `Order ${order} at ${when}`}
      />
      <TextArea name="note" label="Note (optional)" />
      {purpose === 'export' && (
        <small>
          The archive holds a report of each bookmark, the audit, and the inputs with their hashes. The inputs name
          every member's orders; to answer one member, use “Copy for …” under Why.
        </small>
      )}
    </FormDialog>
  );
}
