import type { ReactNode } from 'react';
import type { Party } from '../../../app/features/membership/records/records.ts';
import { MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { DisqualificationFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../kit/button.tsx';
import { FormButton } from '../../kit/dialog.tsx';
import { TextArea } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { openFile } from '../common/place.ts';
import { DayField, DeadlinesNotice, FilesField, filesIn } from './fields.tsx';
import { IssueButton } from './issue.tsx';

interface Props {
  readonly party: Party;
  readonly draft?: DisqualificationFile;
}

export function DisqualifyButton({ party, draft }: Props): ReactNode {
  const { mpid, venue } = party;
  return (
    <IssueButton
      label="Disqualify…"
      title={`Disqualify ${mpid} on ${venue}`}
      issueLabel="Disqualify and issue notice"
      danger
      requestOf={(values) => ({
        step: 'disqualify',
        input: {
          mpid,
          venue,
          grounds: values.text('grounds'),
          summary: values.text('summary'),
          files: filesIn(values),
        },
      })}
      onIssued={() => openFile(mpid, 'decisions')}
    >
      <p>
        Its next Retail Order on {venue} is rejected, and any that are resting are cancelled. Its status on other venues
        stays as it is.
      </p>
      <GroundsField draft={draft} />
      <EvidenceFields
        hint={draft ? "Besides the draft's evidence, which is kept." : 'Describe it, attach it, or both.'}
      />
      <DeadlinesNotice />
    </IssueButton>
  );
}

export function DraftButton({ party: { mpid, venue }, draft }: Props): ReactNode {
  return (
    <FormButton
      label={draft ? 'Edit grounds…' : `Start a draft on ${venue}…`}
      title={`Draft disqualification of ${mpid} on ${venue}`}
      submitLabel="Save draft"
      roles={MAY.review}
      onSubmit={(values) => call('membership.saveDraft', { mpid, venue, grounds: values.text('grounds') })}
    >
      <GroundsField draft={draft} />
    </FormButton>
  );
}

export function AddEvidenceButton({ party: { mpid, venue } }: Props): ReactNode {
  return (
    <FormButton
      label="Add evidence…"
      title={`Evidence against ${mpid} on ${venue}`}
      submitLabel="Add evidence"
      roles={MAY.review}
      onSubmit={(values) =>
        call('membership.addEvidence', { mpid, venue, summary: values.text('summary'), files: filesIn(values) })
      }
    >
      <EvidenceFields hint="An alert is added from the Alerts screen, and a finding from the Oversight tab." />
    </FormButton>
  );
}

function GroundsField({ draft }: Pick<Props, 'draft'>): ReactNode {
  const hint = 'Which requirement of a Retail Order was not met. Printed in the notice.';
  return <TextArea label="Grounds" name="grounds" required defaultValue={draft?.grounds} hint={hint} />;
}

function EvidenceFields({ hint }: { readonly hint: string }): ReactNode {
  return (
    <>
      <TextArea label="Evidence" name="summary" hint={hint} />
      <FilesField label="Exhibits" />
    </>
  );
}

export function WithdrawButton({ party }: Props): ReactNode {
  async function withdraw(values: FormValues): Promise<void> {
    const [receivedOn, reasons] = [values.text('receivedOn'), values.text('reasons')];
    await call('membership.withdraw', { ...party, receivedOn, reasons, files: filesIn(values) });
    openFile(party.mpid, 'decisions');
  }
  return (
    <FormButton
      label="Withdrawal…"
      title={`${party.mpid} gives up its status on ${party.venue}`}
      submitLabel="Record withdrawal"
      danger
      roles={MAY.review}
      onSubmit={withdraw}
    >
      <p>Its Retail Orders are rejected from now on. It may apply again at any time.</p>
      <DayField label="Received on" name="receivedOn" />
      <FilesField label="The member's written notice" />
      <TextArea label="Remarks" name="reasons" rows={2} />
    </FormButton>
  );
}

export function PrincipalButton(props: Props & { readonly file: MemberFile; readonly principal: boolean }): ReactNode {
  const { file, party, principal } = props;
  if (!principal && !file.principalChecklist.every(({ isMet }) => isMet)) {
    return (
      <Button title="Its checklist comes first" onPress={() => openFile(party.mpid, 'principal')}>
        Principal…
      </Button>
    );
  }
  return (
    <IssueButton
      label="Principal…"
      title={`${principal ? 'End' : 'Grant'} clearance for principal orders: ${party.mpid} on ${party.venue}`}
      issueLabel="Issue amended approval"
      requestOf={({ text }) => ({
        step: 'amendApproval',
        input: { ...party, principal: !principal, reasons: text('reasons') },
      })}
      onIssued={() => openFile(party.mpid, 'decisions')}
    >
      <TextArea label="Reasons" name="reasons" required hint="Printed in the notice." />
    </IssueButton>
  );
}
