import { type ReactNode, useState } from 'react';
import type { MemberState } from '../../app/features/market/blotter-methods.ts';
import { describeAttribution } from '../../app/features/market/vocabulary.ts';
import { displayPrice, formatPrice } from '../../engine/price.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { formatCount, formatMoney, plural } from '../kit/format.ts';
import { Badge } from '../kit/notice.tsx';
import { Facts, Panel } from '../kit/panel.tsx';
import { useSelection } from '../kit/selection.ts';
import { toast } from '../kit/toasts.tsx';
import { DESK } from '../market/entry/controls.tsx';
import { BlockButtons, CancelAllButton, useMember } from '../market/entry/member-actions.tsx';
import { readPrice, readShares } from '../market/entry/typed.ts';
import { PortStateBadge } from '../ports/port-list.tsx';

/** A member's standing with the desk, its limits and its ports, and the ways to stop it. */
export function Summary({ member }: { readonly member: string }): ReactNode {
  const selection = useSelection();
  const state = useMember(member);
  const ports = useQuery('gateways.overview').data?.ports.filter((port) => port.member === member);
  const actions = state && (
    <>
      <LimitsButton state={state} />
      <CancelAllButton {...selection} member={member} />
      <BlockButtons state={state} />
    </>
  );
  return (
    <Panel title={member} className="summary" padded actions={actions}>
      <div className="columns">
        {state && (
          <Facts
            facts={[
              ['Status', <Status key="status" state={state} />],
              ['Open orders', formatCount(state.openOrders)],
              ['Largest order', state.maxQty > 0 ? plural(state.maxQty, 'share') : 'No limit'],
              ['Highest value', state.maxValue > 0 ? formatMoney(formatPrice(state.maxValue)) : 'No limit'],
            ]}
          />
        )}
        {ports?.length === 0 && <p className="muted">It has no port.</p>}
        {ports && ports.length > 0 && (
          <table className="table" aria-label="Ports">
            <thead>
              <tr>
                <th>Port</th>
                <th>State</th>
                <th className="number">Orders</th>
                <th>On disconnect</th>
              </tr>
            </thead>
            <tbody>
              {ports.map(({ name, state, liveOrders, settings }) => (
                <tr key={name}>
                  <td>{name}</td>
                  <td>
                    <PortStateBadge value={state} />
                  </td>
                  <td className="number">{formatCount(liveOrders)}</td>
                  <td>{settings.cancelOnDisconnect ? 'Cancelled' : 'They stay'}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </div>
    </Panel>
  );
}

function Status({ state: { status, block } }: { readonly state: MemberState }): ReactNode {
  if (status !== 'blocked') return <Badge tone="good">Active</Badge>;
  return (
    <>
      <Badge tone="danger">Blocked</Badge> {block && describeAttribution(block)}
    </>
  );
}

function LimitsButton({ state }: { readonly state: MemberState }): ReactNode {
  const { member } = state;
  async function submit(values: FormValues): Promise<void> {
    // Only what was changed is sent, so that another operator's change to the other limit stands.
    const isChanged = (name: string): boolean => values.text(name) !== values.text(`${name}-before`);
    const maxQty = isChanged('qty') ? (readShares('Largest order', values.text('qty')) ?? 0) : undefined;
    const value = values.text('value').replace(/^\s*\$?[1-9]\d{0,2}(,\d{3})+\s*$/, (whole) => `${whole.trim()}.`);
    const maxValue = isChanged('value') ? (readPrice('Highest value', value) ?? '0') : undefined;
    if (maxQty === undefined && maxValue === undefined) return;
    await call('market.setLimits', { member, maxQty, maxValue });
    toast(`Changed the limits of ${member}. They apply from its next order or replace.`);
  }
  return (
    <FormButton label="Limits" title={`Limits of ${member}`} submitLabel="Save limits" roles={DESK} onSubmit={submit}>
      <LimitFields state={state} />
      <p className="muted">An order or replace past either is rejected. Resting orders stay. A blank is no limit.</p>
    </FormButton>
  );
}

function LimitFields({ state }: { readonly state: MemberState }): ReactNode {
  const [{ maxQty, maxValue }] = useState(state);
  const [qty, value] = [maxQty > 0 ? String(maxQty) : '', maxValue > 0 ? displayPrice(maxValue) : ''];
  return (
    <div className="columns">
      <TextField label="Largest order" hint="Shares" name="qty" inputMode="numeric" defaultValue={qty} />
      <TextField label="Highest value" hint="Dollars an order" name="value" inputMode="decimal" defaultValue={value} />
      <input type="hidden" name="qty-before" value={qty} />
      <input type="hidden" name="value-before" value={value} />
    </div>
  );
}
