import type { ReactNode } from 'react';
import type { MarketStatus } from '../../engine/commands.ts';
import { useQuery } from '../api/use-query.ts';
import { OpenOrCloseButton } from '../controls/open-close.tsx';
import { plural } from '../kit/format.ts';
import { Badge } from '../kit/notice.tsx';
import { hrefOf } from '../kit/route.ts';
import { useSelection } from '../kit/selection.ts';
import { HaltButtons } from './entry/halts.tsx';
import { BlockButtons, CancelAllButton } from './entry/member-actions.tsx';

const STATES: Readonly<Record<MarketStatus, readonly [name: string, meaning: string]>> = {
  open: ['Market open', ''],
  halted: ['Market halted', 'Nothing trades. Cancels work.'],
  closed: ['Market closed', 'Orders are rejected. Cancels work.'],
};

/** Whether the market trades, and the desk's ways to stop it or the selected member. */
export function StatusStrip(): ReactNode {
  const status = useQuery('market.status').data?.status;
  const [name, meaning] = status ? STATES[status] : [];
  const selection = useSelection();
  const { member = '' } = selection;
  const state = useQuery('market.member', { member }, { enabled: member !== '' }).data;
  return (
    <div className="status-strip" data-status={status}>
      <fieldset aria-label="Whole market">
        <strong className="state">{name}</strong>
        <HaltButtons />
        <OpenOrCloseButton />
        <span>{meaning}</span>
      </fieldset>
      <fieldset aria-label="Selected member">
        {state ? (
          <>
            {state.status === 'blocked' && <Badge tone="danger">Blocked</Badge>}
            <a href={hrefOf('blotter', { member })} title={`Open the blotter of ${member}`}>
              {member}
            </a>
            <span>{plural(state.openOrders, 'open order')}</span>
          </>
        ) : (
          member === '' && <span>Select an order to act on its member</span>
        )}
        <CancelAllButton {...selection} />
        {state && <BlockButtons state={state} />}
      </fieldset>
    </div>
  );
}
