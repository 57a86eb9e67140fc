import type { ReactNode } from 'react';
import type { TapeRow } from '../../../app/features/market/recent.ts';
import { call } from '../../api/client.ts';
import { useStatus } from '../../api/status.ts';
import { useQuery } from '../../api/use-query.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { TextField } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { plural, priceText, timeOfDay } from '../../kit/format.ts';
import { toast } from '../../kit/toasts.tsx';
import { DESK } from './controls.tsx';
import { SeenRestriction, seenRecord } from './seen.tsx';

const REASON = <TextField label="Reason" name="reason" required hint="Kept in the audit trail with your name" />;

/** Two buttons that never change places, so a second click cannot undo the first. With no symbol, the whole market. */
export function HaltButtons({ symbol }: { readonly symbol?: string }): ReactNode {
  const { status, halt = null } = useQuery('market.status', { symbol }).data ?? {};
  const name = symbol ?? 'the market';
  const all = symbol === undefined ? ' all' : '';

  async function onHalt(values: FormValues): Promise<void> {
    await call('market.halt', { symbol, reason: values.text('reason') });
    toast(`Halted ${name}. Resting orders stay on the book.`);
  }
  async function onResume(values: FormValues): Promise<void> {
    await call('market.resume', { symbol, record: seenRecord(values), reason: values.text('reason') });
    toast(`Lifted the halt of ${name}.`);
  }

  return (
    <>
      <FormButton
        label={`Halt${all}`}
        title={`Halt ${symbol ?? 'every symbol'}?`}
        submitLabel={`Halt ${name}`}
        danger
        roles={DESK}
        disabled={status !== 'open'}
        onSubmit={onHalt}
      >
        <p>
          Nothing trades, and new orders are rejected. Resting orders stay, and can be cancelled. The halt lasts until
          it is lifted, overnight too.
        </p>
        {REASON}
      </FormButton>
      <FormButton
        label={`Resume${all}`}
        title={`Resume ${name}?`}
        submitLabel={`Resume ${name}`}
        roles={DESK}
        disabled={status !== 'halted'}
        onSubmit={onResume}
      >
        <SeenRestriction verb="Halted" restriction={halt} />
        <p>
          Resting orders may trade at once.{' '}
          {symbol === undefined ? "A symbol's own halt stays." : 'A halt of the whole market stays.'}
        </p>
        {REASON}
      </FormButton>
    </>
  );
}

export type Breakable = Pick<TapeRow, 'tradeId' | 'symbol' | 'qty' | 'price' | 'time' | 'broken'> & {
  readonly dayId: number;
  readonly members: readonly [string, string];
};

export function BreakButton({ trade }: { readonly trade: Breakable | undefined }): ReactNode {
  const { day } = useStatus();
  async function submit(values: FormValues): Promise<void> {
    if (!trade) return;
    const { dayId, symbol, tradeId, qty } = trade;
    await call('market.breakTrade', { dayId, symbol, tradeId, reason: values.text('reason') });
    toast(`Broke trade ${tradeId}. Its ${plural(qty, 'share')} of ${symbol} left every total.`);
  }
  return (
    <FormButton
      label="Break trade"
      title={`Break trade ${trade?.tradeId}?`}
      submitLabel="Break trade"
      danger
      roles={DESK}
      disabled={trade?.dayId !== day.id || trade.broken !== undefined}
      onSubmit={submit}
    >
      {trade && (
        <p>
          <strong>
            {plural(trade.qty, 'share')} of {trade.symbol} at {priceText(trade.price)}
          </strong>
          , at {timeOfDay(trade.time)}, between {trade.members.join(' and ')}.
        </p>
      )}
      <p>
        It stays on the tape, marked, and leaves every total. No shares return to either order. It cannot be undone.
      </p>
      {REASON}
    </FormButton>
  );
}
