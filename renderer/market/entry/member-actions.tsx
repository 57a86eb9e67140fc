import type { ReactNode } from 'react';
import type { MemberState } from '../../../app/features/market/blotter-methods.ts';
import type { Cancelled } from '../../../app/features/market/desk.ts';
import type { InputOf } from '../../../app/main/host/api.ts';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/use-query.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { TextField } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { plural } from '../../kit/format.ts';
import type { Selection } from '../../kit/selection.ts';
import { toast } from '../../kit/toasts.tsx';
import { DESK } from './controls.tsx';
import { SeenRestriction, seenRecord } from './seen.tsx';

/** A member's lists and counts are asked for no more often than this, however fast it sends. */
export const MEMBER_REST_MS = 1_000;

const REASON = <TextField label="Reason" name="reason" hint="Optional. Kept in the audit trail with your name" />;

type Scope = Omit<InputOf<'market.cancelAll'>, 'reason'>;

export function useMember(member = ''): MemberState | undefined {
  return useQuery('market.member', { member }, { enabled: member !== '' }).data;
}

function describeCancelled({ orders, shares, symbols }: Cancelled): string {
  if (orders === 0) return 'No order was resting.';
  return `Cancelled ${plural(orders, 'order')} for ${plural(shares, 'share')} in ${plural(symbols, 'symbol')}.`;
}

export function CancelAllButton(selection: Selection): ReactNode {
  async function submit(values: FormValues): Promise<void> {
    const scope: Scope = JSON.parse(values.text('scope'));
    toast(describeCancelled(await call('market.cancelAll', { ...scope, reason: values.text('reason') })));
  }
  return (
    <FormButton
      label="Cancel all"
      title="Cancel which orders?"
      submitLabel="Cancel these orders"
      shortcut="X"
      danger
      roles={DESK}
      disabled={(selection.member ?? selection.symbol) === undefined}
      onSubmit={submit}
    >
      <Scopes {...selection} />
      <p className="muted">They leave together, so none trades on its way out. New orders are still accepted.</p>
      {REASON}
    </FormButton>
  );
}

/** The choices appear at once and their counts follow, so that a quick Enter has something to act on. */
function Scopes({ member, symbol, order }: Selection): ReactNode {
  const counts = useQuery('market.openCounts', { member, symbol, order }, { restMs: MEMBER_REST_MS }).data;
  const ports = useQuery('gateways.overview').data?.ports.filter((port) => port.member === member) ?? [];
  const orders = (count: number | undefined): string => (count === undefined ? 'counting' : plural(count, 'order'));
  const scopes: [scope: Scope, text: string, count: string][] = [];
  if (member !== undefined) {
    const where = counts ? ` in ${plural(counts.symbols, 'symbol')}` : '';
    scopes.push([{ member }, `All of ${member}'s`, orders(counts?.orders) + where]);
    if (symbol !== undefined) scopes.push([{ member, symbol }, `${member}'s in ${symbol}`, orders(counts?.inSymbol)]);
  }
  if (symbol !== undefined) scopes.push([{ symbol }, `Every member's in ${symbol}`, orders(counts?.allInSymbol)]);
  for (const { name, liveOrders } of ports) {
    const note = name === counts?.port ? ', the selected one among them' : '';
    scopes.push([{ port: name }, `Those from port ${name}`, orders(liveOrders) + note]);
  }
  return (
    <fieldset className="scopes" aria-label="Which orders">
      {scopes.map(([scope, text, count], at) => (
        <label key={text} className="checkbox">
          <input type="radio" name="scope" value={JSON.stringify(scope)} defaultChecked={at === 0} />
          {text}
          <span className="muted">{count}</span>
        </label>
      ))}
    </fieldset>
  );
}

/** Two buttons that never change places, so a second click cannot undo the first. */
export function BlockButtons({ state }: { readonly state: MemberState }): ReactNode {
  const { member, status, openOrders, block } = state;

  async function onBlock(values: FormValues): Promise<void> {
    const cancelled = await call('market.block', { member, reason: values.text('reason') });
    toast(`Blocked ${member}. ${describeCancelled(cancelled)}`);
  }
  async function onUnblock(values: FormValues): Promise<void> {
    await call('market.unblock', { member, record: seenRecord(values), reason: values.text('reason') });
    toast(`Unblocked ${member}. Its orders are accepted again.`);
  }

  return (
    <>
      <FormButton
        label="Block"
        title={`Block ${member}?`}
        submitLabel={`Block ${member}`}
        shortcut="K"
        danger
        roles={DESK}
        disabled={status === 'blocked'}
        onSubmit={onBlock}
      >
        <p>
          This cancels its {plural(openOrders, 'open order')} together, so none trades on its way out. Its orders and
          replaces are then rejected, from every port, until it is unblocked.
        </p>
        {REASON}
      </FormButton>
      <FormButton
        label="Unblock"
        title={`Unblock ${member}?`}
        submitLabel={`Unblock ${member}`}
        shortcut="U"
        roles={DESK}
        disabled={status !== 'blocked'}
        onSubmit={onUnblock}
      >
        <SeenRestriction verb="Blocked" restriction={block} />
        <p>Its new orders will be accepted. Those that were cancelled do not come back.</p>
        {REASON}
      </FormButton>
    </>
  );
}
