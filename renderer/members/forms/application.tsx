import type { ReactNode } from 'react';
import type { Application, Party } from '../../../app/features/membership/records/records.ts';
import {
  BASES,
  BASIS_NAMES,
  type Basis,
  MAY,
  VENUES,
  type VenueName,
} from '../../../app/features/membership/records/vocabulary.ts';
import type { ApplicationFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { holdsAny } from '../../../app/runtime/roles.ts';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { useStatus } from '../../api/status.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { Checkbox, type Choice, Select, TextArea } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { usePeople } from '../common/people.tsx';
import { openFile } from '../common/place.ts';
import { DayField, DeadlinesNotice, FilesField, filesIn, RemarkButton } from './fields.tsx';
import { FirmReasonField } from './firm.tsx';
import { IssueButton } from './issue.tsx';

export function ApplyButton({
  party,
  reapplyFrom,
}: {
  readonly party: Party;
  readonly reapplyFrom?: string | null;
}): ReactNode {
  async function apply(values: FormValues): Promise<void> {
    await call('membership.apply', {
      ...party,
      ...formIn(values),
      receivedOn: values.text('receivedOn'),
      firmReason: values.text('firmReason'),
    });
    openFile(party.mpid, 'applications');
  }
  return (
    <FormButton
      label="New application…"
      title={`Application of ${party.mpid} on ${party.venue}`}
      submitLabel="Enter application"
      roles={MAY.review}
      onSubmit={apply}
    >
      <DayField
        label="Received on"
        name="receivedOn"
        hint={reapplyFrom ? `It may reapply from ${reapplyFrom}.` : undefined}
      />
      <FormFields />
      <FirmReasonField party={party} />
      <small>Attach its documents next, from the checklist.</small>
    </FormButton>
  );
}

function FormFields({ application }: { readonly application?: Application }): ReactNode {
  const bases = BASES.map((basis) => [basis, BASIS_NAMES[basis]] as const);
  return (
    <>
      <Select label="Basis" name="basis" choices={bases} defaultValue={application?.basis} />
      <TextArea
        label="Order flow, as the applicant describes it"
        name="description"
        defaultValue={application?.description}
      />
    </>
  );
}

function formIn(values: FormValues): Pick<Application, 'basis' | 'description'> {
  return { basis: values.text('basis') as Basis, description: values.text('description') };
}

interface DecisionProps {
  readonly file: MemberFile;
  readonly application: ApplicationFile;
  readonly disabled?: boolean;
}

/** What a reviewer can do with an open application. */
export function ApplicationActions({ file, application }: DecisionProps): ReactNode {
  const { id, venue, status } = application;
  const isReferred = file.referrals.some((each) => each.venue === venue && each.status === 'pending');
  return (
    <div className="row">
      <ApproveButton file={file} disabled={isReferred} application={application} />
      <DisapproveButton file={file} disabled={isReferred} application={application} />
      {status === 'waiting' && (
        <RemarkButton
          label="Record answer"
          title="The applicant's answer"
          field="Answer"
          onSubmit={(text, values) => call('membership.recordAnswer', { id, text, files: filesIn(values) })}
        >
          <FilesField label="Documents that came with it" />
        </RemarkButton>
      )}
      <IssueButton
        label="Request more…"
        title="Request more from the applicant"
        issueLabel="Issue letter"
        requestOf={({ text }) => ({ step: 'requestMore', input: { id, text: text('text') } })}
      >
        <TextArea
          label="What is needed"
          name="text"
          rows={4}
          required
          hint="Printed in a letter. The application cannot be approved until the answer is recorded."
        />
      </IssueButton>
      <RemarkButton
        label="Comment"
        title="Comment for the file"
        field="Comment"
        onSubmit={(text) => call('membership.comment', { id, text })}
      />
    </div>
  );
}

/** The housekeeping of an open application, as opposed to its review. */
export function ApplicationUpkeep({ application }: { readonly application: Application }): ReactNode {
  const { id } = application;
  return (
    <>
      <AssignButton application={application} />
      <FormButton
        label="Amend…"
        variant="quiet"
        title="Amend the application"
        submitLabel="Save"
        roles={MAY.review}
        onSubmit={(values) => call('membership.amendApplication', { id, ...formIn(values) })}
      >
        <FormFields application={application} />
      </FormButton>
      <RemarkButton
        quiet
        label="Close"
        title="Close with no decision"
        field="Reason"
        hint="For an application that was taken back or entered by mistake. The member may apply again at once."
        onSubmit={(text) => call('membership.closeApplication', { id, text })}
      />
    </>
  );
}

function ApproveButton({ file, application, disabled }: DecisionProps): ReactNode {
  const { id, mpid, venue, checklist } = application;
  const mayClear = file.principalChecklist.every(({ isMet }) => isMet);
  return (
    <IssueButton
      label="Approve…"
      title={`Approve ${mpid} as an RMO on ${venue}`}
      issueLabel="Approve and issue notice"
      variant="primary"
      disabled={disabled || !checklist.every(({ isMet }) => isMet)}
      requestOf={({ checked, text }) => ({
        step: 'approve',
        input: { id, principal: checked('principal'), reasons: text('reasons'), firmReason: text('firmReason') },
      })}
      onIssued={() => openFile(mpid, 'decisions')}
    >
      <p>From the moment the notice is issued, {venue} accepts this member's Retail Orders.</p>
      <FirmReasonField party={application} />
      <Checkbox label="Also for principal orders" name="principal" disabled={!mayClear} />
      {!mayClear && <small>Principal orders need the checklist on the Principal tab.</small>}
      <TextArea label="Reasons, if the notice should give any" name="reasons" />
    </IssueButton>
  );
}

function DisapproveButton({ application: { id, mpid, venue }, disabled }: DecisionProps): ReactNode {
  return (
    <IssueButton
      label="Disapprove…"
      title={`Disapprove ${mpid} on ${venue}`}
      issueLabel="Disapprove and issue notice"
      danger
      disabled={disabled}
      requestOf={({ text }) => ({ step: 'disapprove', input: { id, reasons: text('reasons') } })}
      onIssued={() => openFile(mpid, 'decisions')}
    >
      <TextArea label="Reasons" name="reasons" rows={5} required hint="Printed in the notice." />
      <DeadlinesNotice />
    </IssueButton>
  );
}

export function BlankFormButton({ mpid }: { readonly mpid?: string }): ReactNode {
  return (
    <FormButton
      label={mpid ? 'Form to send…' : 'Blank form…'}
      title="Application and attestation, to send to an applicant"
      submitLabel="Save PDF"
      onSubmit={async ({ text }) =>
        saveFile(await call('membership.applicationForm', { venue: text('venue') as VenueName, mpid }))
      }
    >
      <Select label="Venue" name="venue" choices={VENUES.map((venue) => [venue, venue] as const)} />
    </FormButton>
  );
}

function AssignButton({ application: { id, assignee } }: { readonly application: Application }): ReactNode {
  const { operator } = useStatus();
  const reviewers = usePeople().filter((person) => person.enabled && holdsAny(person, MAY.review));
  const choices: Choice<string>[] = [
    ['', 'Nobody'],
    ...reviewers.map(({ username, name }) => [username, name] as const),
  ];
  return (
    <FormButton
      label="Assign…"
      variant="quiet"
      title="Assign the application"
      submitLabel="Assign"
      roles={MAY.review}
      onSubmit={(values) => call('membership.assign', { id, assignee: values.optional('assignee') ?? null })}
    >
      <Select label="Reviewer" name="assignee" choices={choices} defaultValue={assignee ?? operator.username} />
    </FormButton>
  );
}
