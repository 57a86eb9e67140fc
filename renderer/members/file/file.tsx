import type { ReactNode } from 'react';
import { fullName, isOpen } from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile } from '../../../app/features/membership/views/file.ts';
import { MemberAlerts } from '../../alerts/member-alerts.tsx';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../kit/button.tsx';
import { EmptyState } from '../../kit/notice.tsx';
import { Panel, Scroller } from '../../kit/panel.tsx';
import { Tabs } from '../../kit/tabs.tsx';
import { FILE_TABS, type FileTab, openFile } from '../common/place.ts';
import { BlankFormButton } from '../forms/application.tsx';
import { ApplicationCard } from './application.tsx';
import { AddCustomerButton, CustomerCard } from './customers.tsx';
import { DecisionCard } from './decision.tsx';
import { Disqualifications } from './disqualification.tsx';
import { Documents } from './documents.tsx';
import { FindingCard, RecordFindingButton } from './findings.tsx';
import { History } from './history.tsx';
import { Principal } from './principal.tsx';
import { Profile } from './profile.tsx';
import { referralCards } from './referral.tsx';
import { Venues } from './venues.tsx';

export function ExportFileButton({ mpid }: { readonly mpid: string }): ReactNode {
  return (
    <Button onPress={async () => saveFile(await call('membership.exportFile', { mpid }))}>Export whole file</Button>
  );
}

export function FilePanel({ mpid, tab }: { readonly mpid: string; readonly tab?: string }): ReactNode {
  const { data: file, error } = useQuery('membership.file', { mpid }, { keepPrevious: true });
  if (!file) {
    return <Panel title={mpid}>{error && <EmptyState title="No such member">{error}</EmptyState>}</Panel>;
  }
  const { member } = file;
  const contents = contentsOf(file);
  const tabs = FILE_TABS.map((id) => ({
    id,
    title: id.replace(/^./, (initial) => initial.toUpperCase()),
    content: <Scroller>{contents[id]}</Scroller>,
  }));
  return (
    <Panel
      key={member.mpid}
      title={`${member.mpid} · ${fullName(member)}`}
      actions={
        <>
          <BlankFormButton mpid={member.mpid} />
          <ExportFileButton mpid={member.mpid} />
        </>
      }
    >
      <Venues file={file} />
      <Tabs
        label="The member's file"
        tabs={tabs}
        selected={FILE_TABS.find((id) => id === tab) ?? mostPressing(file)}
        onSelect={(id) => openFile(mpid, id)}
      />
    </Panel>
  );
}

function mostPressing({ applications, decisions, disqualifications, referrals }: MemberFile): FileTab {
  if (referrals.some(({ status }) => status === 'pending')) return 'decisions';
  if (applications.some(isOpen) || decisions.length === 0) return 'applications';
  return disqualifications.some(({ status }) => status === 'draft') ? 'disqualification' : 'decisions';
}

function contentsOf(file: MemberFile): Record<FileTab, ReactNode> {
  const { member, applications, decisions, customers, findings, documents } = file;
  const openFirst = applications.toReversed().sort((a, b) => Number(isOpen(b)) - Number(isOpen(a)));
  const or = (cards: ReactNode[], title: string, advice: string): ReactNode =>
    cards.length > 0 ? cards : <EmptyState title={title}>{advice}</EmptyState>;
  return {
    applications: or(
      openFirst.map((each) => <ApplicationCard key={each.id} file={file} application={each} />),
      'No application',
      'When one arrives, choose New application beside its venue.',
    ),
    decisions: or(
      [
        ...referralCards(file, true),
        ...decisions.toReversed().map((each) => <DecisionCard key={each.id} file={file} decision={each} />),
        ...referralCards(file, false),
      ],
      'No decision yet',
      'Approve or disapprove an application, and its notice appears here.',
    ),
    disqualification: <Disqualifications file={file} />,
    oversight: (
      <>
        <div className="row">
          <AddCustomerButton mpid={member.mpid} />
          <RecordFindingButton mpid={member.mpid} />
        </div>
        {or(
          [
            ...customers.map((each) => <CustomerCard key={`customer ${each.id}`} file={file} customer={each} />),
            ...findings
              .toReversed()
              .map((each) => <FindingCard key={`finding ${each.id}`} file={file} finding={each} />),
          ],
          'No customers or findings',
          'Add each broker-dealer that this member routes for, and its annual representation is tracked.',
        )}
      </>
    ),
    principal: <Principal file={file} />,
    alerts: <MemberAlerts member={member.mpid} />,
    documents:
      documents.length > 0 ? (
        <Documents documents={documents.toReversed()} withHashes />
      ) : (
        <EmptyState title="No documents">Attach them from an application's checklist.</EmptyState>
      ),
    history: <History mpid={member.mpid} />,
    profile: <Profile file={file} />,
  };
}
