import './blotter.css';
import { type ReactNode, useEffect } from 'react';
import { useStatus } from '../api/status.ts';
import { EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { navigate, useRoute } from '../kit/route.ts';
import { select, useSelection } from '../kit/selection.ts';
import { Splitter } from '../kit/splitter.tsx';
import { Lists } from './lists.tsx';
import { MemberList } from './member-list.tsx';
import { Summary } from './summary.tsx';

export function BlotterScreen(): ReactNode {
  const { day } = useStatus();
  const selection = useSelection();
  const member = useRoute().params.member ?? selection.member;
  useEffect(() => {
    if (member !== selection.member) select({ member, order: undefined });
  }, [member, selection.member]);

  return (
    <div className="screen blotter">
      <MemberList selected={member} onSelect={(chosen) => navigate('blotter', { member: chosen })} />
      {member === undefined ? (
        <Panel title="Blotter">
          <EmptyState title="No member chosen">
            Choose one to see its orders, trades, rejects, limits and ports.
          </EmptyState>
        </Panel>
      ) : (
        <div className="blotter-member" key={`${day.id} ${member}`}>
          <Summary member={member} />
          <Lists member={member} />
          <Splitter layoutKey="blotter.member" label="the member's summary" between="rows" />
        </div>
      )}
      <Splitter layoutKey="blotter" label="Members" between="columns" />
    </div>
  );
}
