import type { ReactNode } from 'react';
import { MAY } from '../../app/features/membership/records/vocabulary.ts';
import type { AppealRecord } from '../../app/features/membership/views/appeal-record.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { Button, RoleButton } from '../kit/button.tsx';
import { FormButton } from '../kit/dialog.tsx';
import { plural } from '../kit/format.ts';
import { EmptyState, Notice } from '../kit/notice.tsx';
import { Facts, Panel } from '../kit/panel.tsx';
import { openFile } from '../members/common/place.ts';
import { ApplicationCard } from '../members/file/application.tsx';
import { Card, typed } from '../members/file/card.tsx';
import { CustomerCard } from '../members/file/customers.tsx';
import { DecisionCard } from '../members/file/decision.tsx';
import { DisqualificationCard } from '../members/file/disqualification.tsx';
import { Documents, filedUnder } from '../members/file/documents.tsx';
import { ExportFileButton } from '../members/file/file.tsx';
import { FindingCard } from '../members/file/findings.tsx';
import { FilesField, filesIn, pickDocuments } from '../members/forms/fields.tsx';
import { PanelCard } from './panel.tsx';
import { stateOf, TOPICS } from './state.ts';

interface Props {
  readonly record: AppealRecord;
}

/** Everything that the Panel needs to read, in one scroll. */
export function RecordPanel({ id }: { readonly id: number }): ReactNode {
  const { data: record, error } = useQuery('membership.appeal', { id }, { topics: TOPICS, keepPrevious: true });
  if (!record) {
    return (
      <Panel title="The Panel's record">
        {error && <EmptyState title="No such appeal">Choose one from the queue.</EmptyState>}
      </Panel>
    );
  }
  const { appeal, file } = record;
  const ruling = file.decisions.find(({ matter }) => matter === `appeal:${appeal.id}`);
  const actions = (
    <>
      <Button onPress={() => openFile(appeal.mpid)}>Open member</Button>
      <ExportFileButton mpid={appeal.mpid} />
    </>
  );
  return (
    <Panel key={appeal.id} title={`Appeal ${appeal.id} · ${appeal.mpid} · ${appeal.name}`} padded actions={actions}>
      {appeal.status === 'pending' && record.isSuperseded && <Notice tone="warning">{record.effects.upheld}</Notice>}
      {ruling && <DecisionCard file={file} decision={ruling} />}
      <PanelCard record={record} />
      <RequestCard record={record} />
      <Background record={record} />
    </Panel>
  );
}

function RequestCard({ record: { appeal, file, isSuperseded } }: Props): ReactNode {
  const { id, venue, against, status, receivedOn, dueOn, timeFrameDays, closedOn, grounds } = appeal;
  const isPending = status === 'pending';
  return (
    <Card
      title={`Appeal against the ${venue} ${against}`}
      state={stateOf(appeal)}
      actions={isPending && <RequestActions id={id} />}
    >
      <Facts
        facts={[
          ['Received', receivedOn],
          ['Decision due', `${dueOn} (${plural(timeFrameDays, 'business day')})`],
          ['Meanwhile', isPending && !isSuperseded ? `The ${against} stays in effect.` : undefined],
          ['Closed', closedOn ?? undefined],
          ['Grounds', typed(grounds)],
        ]}
      />
      <Documents documents={filedUnder(file, `appeal:${id}`)} />
    </Card>
  );
}

function RequestActions({ id }: { readonly id: number }): ReactNode {
  async function attach(): Promise<void> {
    const files = await pickDocuments('Add to the record');
    if (files.length > 0) await call('membership.addSubmissions', { id, files });
  }
  return (
    <>
      <RoleButton roles={MAY.review} onPress={attach}>
        Add submission…
      </RoleButton>
      <FormButton
        label="Withdrawal…"
        title="The appellant withdraws its appeal"
        submitLabel="Record withdrawal"
        danger
        roles={MAY.review}
        onSubmit={(values) => call('membership.withdrawAppeal', { id, files: filesIn(values) })}
      >
        <p>The decision stands, and cannot be appealed again.</p>
        <FilesField label="The appellant's written notice" />
      </FormButton>
    </>
  );
}

function Background({ record: { appeal, file } }: Props): ReactNode {
  const decision = file.decisions.find(({ id }) => id === appeal.decisionId);
  const application = file.applications.find(({ id }) => decision?.matter === `application:${id}`);
  const disqualification = file.disqualifications.find(({ id }) => decision?.matter === `disqualification:${id}`);
  const others = file.decisions.filter((other) => other !== decision && other.matter !== `appeal:${appeal.id}`);
  const rest = [
    ...file.findings.map((each) => <FindingCard key={`finding ${each.id}`} file={file} finding={each} />),
    ...file.customers.map((each) => <CustomerCard key={`customer ${each.id}`} file={file} customer={each} />),
    ...file.applications
      .filter((each) => each !== application && each.venue === appeal.venue)
      .map((each) => <ApplicationCard key={`application ${each.id}`} file={file} application={each} />),
    ...others.toReversed().map((each) => <DecisionCard key={`decision ${each.id}`} file={file} decision={each} />),
  ];
  return (
    <>
      <h3 className="muted">The decision under appeal, and what it rested on</h3>
      {decision && <DecisionCard file={file} decision={decision} />}
      {application && <ApplicationCard file={file} application={application} />}
      {disqualification && <DisqualificationCard file={file} disqualification={disqualification} />}
      {rest.length > 0 && <h3 className="muted">The rest of the member's record</h3>}
      {rest}
    </>
  );
}
