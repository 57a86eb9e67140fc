import type { ReactNode } from 'react';
import type { Application, Party } from '../../../app/features/membership/records/records.ts';
import { BASES, BASIS_NAMES, type Basis, MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { ApplicationFile } from '../../../app/features/membership/views/file.ts';
import { holdsAny } from '../../../app/runtime/roles.ts';
import { call } from '../../api/client.ts';
import { useStatus } from '../../api/status.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { Checkbox, type Choice, Select, TextArea } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { usePeople } from '../common/people.tsx';
import { openFile } from '../common/place.ts';
import { DayField, DeadlinesNotice, FilesField, filesIn, RemarkButton } from './fields.tsx';

export function ApplyButton({
  party,
  reapplyFrom,
}: {
  readonly party: Party;
  readonly reapplyFrom?: string | null;
}): ReactNode {
  async function apply(values: FormValues): Promise<void> {
    await call('membership.apply', { ...party, ...formIn(values), receivedOn: values.text('receivedOn') });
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

/** What a reviewer can do with an open application. */
export function ApplicationActions({ application }: { readonly application: ApplicationFile }): ReactNode {
  const { id, status } = application;
  return (
    <div className="row">
      <ApproveButton application={application} />
      <DisapproveButton application={application} />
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
      <RemarkButton
        label="Request more"
        title="Request more from the applicant"
        field="What is needed"
        hint="The application cannot be approved until the answer is recorded."
        onSubmit={(text) => call('membership.requestMore', { id, text })}
      />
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

function ApproveButton({
  application: { id, mpid, venue, checklist },
}: {
  readonly application: ApplicationFile;
}): ReactNode {
  return (
    <FormButton
      label="Approve…"
      title={`Approve ${mpid} as an RMO on ${venue}`}
      submitLabel="Approve and issue notice"
      variant="primary"
      roles={MAY.review}
      disabled={!checklist.every(({ isMet }) => isMet)}
      onSubmit={({ checked, text }) =>
        call('membership.approve', { id, principal: checked('principal'), reasons: text('reasons') })
      }
    >
      <p>From the moment the notice is issued, {venue} accepts this member's Retail Orders.</p>
      <Checkbox label="Also for principal orders" name="principal" />
      <TextArea label="Reasons, if the notice should give any" name="reasons" />
    </FormButton>
  );
}

function DisapproveButton({ application: { id, mpid, venue } }: { readonly application: Application }): ReactNode {
  return (
    <FormButton
      label="Disapprove…"
      title={`Disapprove ${mpid} on ${venue}`}
      submitLabel="Disapprove and issue notice"
      danger
      roles={MAY.review}
      onSubmit={(values) => call('membership.disapprove', { id, reasons: values.text('reasons') })}
    >
      <TextArea label="Reasons" name="reasons" rows={5} required hint="Printed in the notice." />
      <DeadlinesNotice />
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
