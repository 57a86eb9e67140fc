import type { ReactNode } from 'react';
import { useQuery } from '../api/use-query.ts';
import { EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { useRoute } from '../kit/route.ts';
import { useSelection } from '../kit/selection.ts';
import { Splitter } from '../kit/splitter.tsx';
import { FilePanel } from './file/file.tsx';
import { Lists } from './lists.tsx';
import './members.css';
import { WithPeople } from './common/people.tsx';
import { Tasks } from './tasks.tsx';
import { DocumentViewer } from './viewer/document-viewer.tsx';

export function MembersScreen(): ReactNode {
  const { params } = useRoute();
  const selected = useSelection().member;
  const { data: members } = useQuery('membership.members');
  const mpid = params.member ?? members?.find((member) => member.mpid === selected)?.mpid;
  return (
    <WithPeople>
      <div className="screen members">
        <Tasks mpid={mpid} />
        <Lists members={members} mpid={mpid} />
        {mpid ? (
          <FilePanel mpid={mpid} tab={params.tab} />
        ) : (
          <Panel title="Member's file">
            <EmptyState title="No member chosen">
              Choose something that needs attention, or a member, to open its file.
            </EmptyState>
          </Panel>
        )}
        <Splitter layoutKey="members" label="the tasks" between="rows" span="1 / 2" />
        <Splitter layoutKey="members" label="the lists" between="columns" />
        <DocumentViewer mpid={mpid} />
      </div>
    </WithPeople>
  );
}
