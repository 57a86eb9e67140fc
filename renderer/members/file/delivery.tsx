import type { ReactNode } from 'react';
import type { Document } from '../../../app/features/membership/records/records.ts';
import { DELIVERY_METHODS, type DeliveryMethod, MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { Button } from '../../kit/button.tsx';
import { FormButton } from '../../kit/dialog.tsx';
import { Select, TextField } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { Badge } from '../../kit/notice.tsx';
import { useNameOf } from '../common/people.tsx';
import { DayField, FilesField, filesIn } from '../forms/fields.tsx';
import { Documents, filedUnder } from './documents.tsx';

const METHODS = DELIVERY_METHODS.map((method) => [method, `By ${method}`] as const);

interface Props {
  readonly file: MemberFile;
  readonly documents: readonly Document[];
}

function isIssued({ kind }: Document): boolean {
  return kind === 'notice' || kind === 'letter';
}

/** A matter's documents, with the delivery of each one that the exchange issued. */
export function WithDeliveries({
  file,
  documents,
  canSetAside,
}: Props & { readonly canSetAside?: boolean }): ReactNode {
  return (
    <>
      <Documents documents={documents.filter((each) => !isIssued(each))} canSetAside={canSetAside} />
      {documents.filter(isIssued).map((document) => (
        <Issued key={document.id} file={file} document={document} />
      ))}
    </>
  );
}

interface IssuedProps {
  readonly file: MemberFile;
  readonly document: Document;
}

function Issued({ file, document }: IssuedProps): ReactNode {
  const nameOf = useNameOf();
  const deliveries = file.deliveries.filter(({ documentId }) => documentId === document.id);
  return (
    <>
      <Documents documents={[document, ...deliveries.flatMap(({ id }) => filedUnder(file, `delivery:${id}`))]} />
      {deliveries.map(({ id, deliveredOn, deliveredAt, method, recipient, author, time }) => (
        <p key={id} className="typed">
          <Badge tone="good">Delivered</Badge> {deliveredAt ? `${deliveredOn} ${deliveredAt}` : deliveredOn} by {method}{' '}
          to {recipient} <small>recorded by {nameOf(author, time)}</small>
        </p>
      ))}
      <div className="row">
        {deliveries.length === 0 && document.particulars.issuer && <Badge tone="warning">Not delivered</Badge>}
        <Button onPress={async () => saveFile(await call('membership.noticeEmail', { id: document.id }))}>
          Save as email
        </Button>
        <RecordDeliveryButton file={file} document={document} />
      </div>
    </>
  );
}

function RecordDeliveryButton({ file: { member }, document }: IssuedProps): ReactNode {
  const contact = member.contacts.find(({ email }) => email) ?? member.contacts[0];
  const record = (values: FormValues): Promise<void> =>
    call('membership.recordDelivery', {
      documentId: document.id,
      deliveredOn: values.text('deliveredOn'),
      deliveredAt: values.optional('deliveredAt'),
      method: values.text('method') as DeliveryMethod,
      recipient: values.text('recipient'),
      files: filesIn(values),
    });
  return (
    <FormButton
      label="Record delivery…"
      title={`Delivery of ${document.name}`}
      submitLabel="Record"
      roles={MAY.review}
      onSubmit={record}
    >
      <div className="columns">
        <DayField label="Delivered on" name="deliveredOn" />
        <TextField label="At, Eastern, if known" name="deliveredAt" type="time" />
      </div>
      <Select label="How" name="method" choices={METHODS} />
      <TextField
        label="To whom"
        name="recipient"
        required
        defaultValue={[...new Set([contact?.name, contact?.email])].filter(Boolean).join(', ')}
      />
      <FilesField label="Proof, such as a receipt" />
    </FormButton>
  );
}
