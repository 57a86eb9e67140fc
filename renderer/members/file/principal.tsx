import type { ReactNode } from 'react';
import type { RecordsRequest } from '../../../app/features/membership/records/records.ts';
import {
  MAY,
  PRINCIPAL_FAILURES,
  PRINCIPAL_TESTS,
  type PrincipalTest,
  type VenueName,
} from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { Checkbox, Select, TextArea, TextField } from '../../kit/fields.tsx';
import { Notice } from '../../kit/notice.tsx';
import { Facts } from '../../kit/panel.tsx';
import type { State } from '../common/states.tsx';
import { AttachPrincipalPolicies } from '../forms/attach.tsx';
import { DayField, FilesField, filesIn, RemarkButton } from '../forms/fields.tsx';
import { IssueButton } from '../forms/issue.tsx';
import { Card, typed } from './card.tsx';
import { Checklist } from './checklist.tsx';
import { WithDeliveries } from './delivery.tsx';
import { Documents, filedUnder } from './documents.tsx';

export function Principal({ file }: { readonly file: MemberFile }): ReactNode {
  const { member, principalChecklist, recordsRequests, venues } = file;
  const isCleared = venues.some(({ standing }) => standing?.status === 'approved' && standing.principal);
  return (
    <>
      <Card title="Retail Orders as principal" actions={<RequestButton file={file} />}>
        <Checklist
          requirements={principalChecklist}
          consequence={isCleared ? 'though it is already cleared' : 'so it cannot be cleared'}
          actionOf={() => <AttachPrincipalPolicies mpid={member.mpid} />}
        />
        <Documents documents={filedUnder(file, `member:${member.id}`)} canSetAside />
      </Card>
      {recordsRequests.toReversed().map((each) => (
        <RequestCard key={each.id} file={file} request={each} />
      ))}
    </>
  );
}

function RequestButton({ file: { member, decisions } }: { readonly file: MemberFile }): ReactNode {
  const venues = [...new Set(decisions.filter(({ principal }) => principal).map(({ venue }) => venue))];
  return (
    <IssueButton
      label="Request records…"
      title={`Records of the principal orders of ${member.mpid}`}
      issueLabel="Issue letter"
      disabled={venues.length === 0}
      requestOf={({ text }) => ({
        step: 'requestRecords',
        input: {
          mpid: member.mpid,
          venue: text('venue') as VenueName,
          dueOn: text('dueOn'),
          orders: text('orders')
            .split('\n')
            .filter((line) => line.trim()),
        },
      })}
    >
      <div className="columns">
        <Select label="Venue" name="venue" choices={venues.map((venue) => [venue, venue] as const)} />
        <TextField label="Reply by" name="dueOn" type="date" required />
      </div>
      <TextArea
        label="Orders sampled"
        name="orders"
        rows={6}
        required
        hint="One a line, with its id, symbol and date."
      />
    </IssueButton>
  );
}

function RequestCard({ file, request }: { readonly file: MemberFile; readonly request: RecordsRequest }): ReactNode {
  const { id, venue, orders, requestedOn, dueOn, repliedOn, reply, findingId } = request;
  const finding = file.findings.find((each) => each.id === findingId);
  const unanswered: State = dueOn < file.today ? 'overdue' : 'waiting';
  const actions = (
    <>
      <RemarkButton
        label="Record reply"
        title="The member's reply"
        field="Reply"
        onSubmit={(text, values) =>
          call('membership.recordReply', { id, text, repliedOn: values.text('repliedOn'), files: filesIn(values) })
        }
      >
        <DayField label="Received on" name="repliedOn" />
        <FilesField label="The records" />
      </RemarkButton>
      <ConcludeButton request={request} disabled={!repliedOn && unanswered === 'waiting'} />
    </>
  );
  return (
    <Card
      title={`${venue} records requested ${requestedOn}`}
      state={finding?.result ?? (repliedOn ? 'answered' : unanswered)}
      actions={!finding && actions}
    >
      <Facts
        facts={[
          ['Reply by', dueOn],
          ['Orders sampled', typed(orders.map(({ order }) => order).join('\n'))],
          [`Replied ${repliedOn}`, typed(reply)],
          ['Finding', typed(finding?.summary ?? null)],
        ]}
      />
      <WithDeliveries file={file} documents={filedUnder(file, `records-request:${id}`)} />
    </Card>
  );
}

function ConcludeButton({
  request,
  disabled,
}: {
  readonly request: RecordsRequest;
  readonly disabled: boolean;
}): ReactNode {
  const examined = request.repliedOn ? request.orders.map(({ order }, at) => ({ order, name: `failed${at}` })) : [];
  return (
    <FormButton
      label="Record finding…"
      title="What the records show"
      submitLabel="Record finding"
      wide
      roles={MAY.review}
      disabled={disabled}
      onSubmit={({ all, text }) =>
        call('membership.concludeRequest', {
          id: request.id,
          failed: examined.map(({ name }) => all(name) as PrincipalTest[]),
          text: text('text'),
        })
      }
    >
      <Notice>
        {request.repliedOn
          ? "Tick what each order fails: one tick makes the finding deficient. Check these tests against the rule's text."
          : 'No records came in time, so the finding is deficient.'}
      </Notice>
      {examined.map(({ order, name }) => (
        <fieldset key={name} className="options">
          <legend>{order}</legend>
          {PRINCIPAL_TESTS.map((test) => (
            <Checkbox key={test} label={PRINCIPAL_FAILURES[test]} name={name} value={test} />
          ))}
        </fieldset>
      ))}
      <TextArea label="Remarks" name="text" />
    </FormButton>
  );
}
