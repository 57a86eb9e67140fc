import type { ReactNode } from 'react';
import type { Finding } from '../../../app/features/membership/records/records.ts';
import { MAY, type VenueName } from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { Select, TextArea, TextField } from '../../kit/fields.tsx';
import { Facts } from '../../kit/panel.tsx';
import { openFile } from '../common/place.ts';
import { DayField, FilesField, filesIn, RemarkButton } from '../forms/fields.tsx';
import { Card, typed } from './card.tsx';
import { Documents, filedUnder } from './documents.tsx';

const RESULTS = [
  ['satisfactory', 'Satisfactory'],
  ['deficient', 'Deficient'],
] as const;

export function RecordFindingButton({ mpid }: { readonly mpid: string }): ReactNode {
  return (
    <FormButton
      label="Record examination finding…"
      title={`Examination of ${mpid}`}
      submitLabel="Record"
      roles={MAY.review}
      onSubmit={(values) =>
        call('membership.recordFinding', {
          mpid,
          examiner: values.text('examiner'),
          examinedOn: values.text('examinedOn'),
          result: values.text('result') as Finding['result'],
          summary: values.text('summary'),
          files: filesIn(values),
        })
      }
    >
      <TextField
        label="Examiner"
        name="examiner"
        required
        hint="The exchange, or the SRO that examined on its behalf."
      />
      <div className="columns">
        <DayField label="Examined on" name="examinedOn" />
        <Select label="Result" name="result" choices={RESULTS} />
      </div>
      <TextArea label="Finding" name="summary" required />
      <FilesField label="The report" />
    </FormButton>
  );
}

interface Props {
  readonly file: MemberFile;
  readonly finding: Finding;
}

export function FindingCard({ file, finding }: Props): ReactNode {
  const { id, examinedOn, examiner, result, summary, resolvedOn, resolution } = finding;
  return (
    <Card
      title={`Examination of ${examinedOn}`}
      state={resolvedOn ? 'resolved' : result}
      actions={result === 'deficient' && !resolvedOn && <FindingActions file={file} finding={finding} />}
    >
      <Facts
        facts={[
          ['Examiner', examiner],
          ['Finding', typed(summary)],
          [`Resolved ${resolvedOn}`, typed(resolution)],
        ]}
      />
      <Documents documents={filedUnder(file, `finding:${id}`)} />
    </Card>
  );
}

function FindingActions({ file, finding: { id, mpid } }: Props): ReactNode {
  const venues = file.venues
    .filter(({ standing }) => standing?.status === 'approved' || standing?.status === 'disqualified')
    .map(({ venue }) => [venue, venue] as const);
  return (
    <>
      <RemarkButton
        label="Resolve"
        title="Resolve the finding"
        field="What was done"
        onSubmit={(text) => call('membership.resolveFinding', { id, text })}
      />
      <FormButton
        label="Use as evidence…"
        title="Add the finding to a disqualification"
        submitLabel="Add evidence"
        roles={MAY.review}
        disabled={venues.length === 0}
        onSubmit={async ({ text }) => {
          await call('membership.citeFinding', { id, venue: text('venue') as VenueName });
          openFile(mpid, 'disqualification');
        }}
      >
        <Select label="Venue" name="venue" choices={venues} hint="A draft is opened there if there is none." />
      </FormButton>
    </>
  );
}
