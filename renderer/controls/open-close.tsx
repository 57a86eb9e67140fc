import type { ReactNode } from 'react';
import type { Overview } from '../../app/features/controls/overview.ts';
import { call } from '../api/client.ts';
import { FormButton } from '../kit/dialog.tsx';
import { type Choice, Select, TextField } from '../kit/fields.tsx';
import { Notice } from '../kit/notice.tsx';
import { toast } from '../kit/toasts.tsx';
import { useControls } from './use-controls.ts';

const DESK = ['desk'] as const;

const UNTIL: readonly Choice<'opened' | 'next-open'>[] = [
  ['opened', 'Until the desk opens it'],
  ['next-open', 'Until the next scheduled open'],
];

/** The keys keep a dialog that is open from turning into its opposite when another operator acts first. */
export function OpenOrCloseButton(): ReactNode {
  const overview = useControls();
  if (!overview) return null;
  return overview.isOpen ? (
    <CloseButton key="close" overview={overview} />
  ) : (
    <OpenButton key="open" overview={overview} />
  );
}

function ReasonField(): ReactNode {
  return <TextField label="Reason" name="reason" required maxLength={200} hint="It goes in the audit trail." />;
}

function CloseButton({ overview }: { readonly overview: Overview }): ReactNode {
  return (
    <FormButton
      label="Close market"
      title="Close the market?"
      submitLabel="Close and cancel every order"
      danger
      roles={DESK}
      onSubmit={async ({ text }) => {
        await call('controls.close', {
          reason: text('reason'),
          until: text('until') === 'next-open' ? 'next-open' : 'opened',
        });
        toast('The market is closed, and its resting orders are cancelled.');
      }}
    >
      <ReasonField />
      {overview.settings.hours && <Select label="Stay closed" name="until" choices={UNTIL} />}
      <Notice tone="warning">
        This cancels every resting order and rejects new ones, across restarts too. To stop trading and keep the orders,
        halt the market.
      </Notice>
    </FormButton>
  );
}

function OpenButton({ overview }: { readonly overview: Overview }): ReactNode {
  return (
    <FormButton
      label="Open market"
      title="Open the market?"
      submitLabel="Open"
      roles={DESK}
      onSubmit={async ({ text }) => {
        await call('controls.open', { reason: text('reason') });
        toast(overview.status === 'halted' ? 'The market is open, and still halted.' : 'The market is open.');
      }}
    >
      <ReasonField />
      <p>
        Orders are taken at once.
        {overview.settings.hours && " It closes again at today's close, or at midnight if there is none to come."}
      </p>
    </FormButton>
  );
}

/** Ends a closing by hand without opening the market out of hours. */
export function ReturnToScheduleButton(): ReactNode {
  return (
    <FormButton
      label="Follow the schedule"
      title="Follow the schedule again?"
      submitLabel="Follow the schedule"
      roles={DESK}
      onSubmit={({ text }) => call('controls.returnToSchedule', { reason: text('reason') })}
    >
      <ReasonField />
      <p>Within trading hours the market opens at once. Outside them, it opens at its next time.</p>
    </FormButton>
  );
}
