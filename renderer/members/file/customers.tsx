import type { ReactNode } from 'react';
import { MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { CustomerFile, MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { TextField } from '../../kit/fields.tsx';
import { Facts } from '../../kit/panel.tsx';
import { DayField, FilesField, filesIn } from '../forms/fields.tsx';
import { Card } from './card.tsx';
import { Documents, filedUnder } from './documents.tsx';

export function AddCustomerButton({ mpid }: { readonly mpid: string }): ReactNode {
  return (
    <FormButton
      label="Add broker-dealer customer…"
      title={`A broker-dealer that sends Retail Orders through ${mpid}`}
      submitLabel="Add customer"
      roles={MAY.review}
      onSubmit={({ text }) =>
        call('membership.addCustomer', { mpid, name: text('name'), crd: text('crd'), since: text('since') })
      }
    >
      <TextField label="Name" name="name" required />
      <div className="columns">
        <TextField label="CRD number" name="crd" required inputMode="numeric" />
        <DayField label="Sends orders from" name="since" hint="Its first representation is due then." />
      </div>
    </FormButton>
  );
}

export function CustomerCard({
  file,
  customer,
}: {
  readonly file: MemberFile;
  readonly customer: CustomerFile;
}): ReactNode {
  const { name, crd, state, dueOn, endedOn, representations } = customer;
  const signings = representations
    .map(({ signedOn, signer }) => `${signedOn} by ${signer}`)
    .sort()
    .reverse();
  return (
    <Card title={`${name}, CRD ${crd}`} state={state} actions={!endedOn && <CustomerActions customer={customer} />}>
      <Facts
        facts={[
          endedOn ? ['Customer until', endedOn] : ['Next due', dueOn],
          ['Signed', signings.join('; ') || 'Never'],
        ]}
      />
      <Documents documents={representations.flatMap(({ id }) => filedUnder(file, `representation:${id}`))} />
    </Card>
  );
}

function CustomerActions({ customer: { id, name } }: { readonly customer: CustomerFile }): ReactNode {
  return (
    <>
      <FormButton
        label="Record representation…"
        title={`Annual representation from ${name}`}
        submitLabel="Record"
        roles={MAY.review}
        onSubmit={(values) =>
          call('membership.recordRepresentation', {
            customerId: id,
            signer: values.text('signer'),
            signedOn: values.text('signedOn'),
            files: filesIn(values),
          })
        }
      >
        <div className="columns">
          <TextField label="Signed by" name="signer" required />
          <DayField label="Signed on" name="signedOn" hint="The next is due a year later." />
        </div>
        <FilesField label="The signed copy" />
      </FormButton>
      <FormButton
        label="End…"
        title={`${name} no longer sends Retail Orders`}
        submitLabel="End"
        roles={MAY.review}
        onSubmit={({ text }) => call('membership.endCustomer', { id, endedOn: text('endedOn') })}
      >
        <DayField label="Last day" name="endedOn" />
      </FormButton>
    </>
  );
}
