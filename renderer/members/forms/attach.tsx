import type { ReactNode } from 'react';
import type { Application } from '../../../app/features/membership/records/records.ts';
import {
  ATTESTATIONS,
  DOCUMENT_KIND_NAMES,
  type DocumentKind,
  MAY,
  POLICY_TOPIC_NAMES,
  POLICY_TOPICS,
  type PolicyTopic,
  PRINCIPAL_TOPIC_NAMES,
  PRINCIPAL_TOPICS,
  type PrincipalTopic,
  WORDINGS,
  type Wording,
} from '../../../app/features/membership/records/vocabulary.ts';
import { call } from '../../api/client.ts';
import { RoleButton } from '../../kit/button.tsx';
import { FormButton } from '../../kit/dialog.tsx';
import { Checkbox, Select, TextField } from '../../kit/fields.tsx';
import { DayField, FilesField, filesIn, pickDocuments } from './fields.tsx';

const ATTACH = { label: 'Attach…', submitLabel: 'Attach', variant: 'quiet', roles: MAY.review } as const;

/** Goes straight to the file dialog, unless the reviewer must also say what the document holds. */
export function AttachButton({ id, kind }: Pick<Application, 'id'> & { readonly kind: DocumentKind }): ReactNode {
  if (kind === 'attestation') return <AttachAttestation id={id} />;
  if (kind === 'policies') return <AttachPolicies id={id} />;
  async function attach(): Promise<void> {
    const files = await pickDocuments(DOCUMENT_KIND_NAMES[kind]);
    if (files.length > 0) await call('membership.attach', { id, kind: kind === 'form' ? kind : 'supporting', files });
  }
  return (
    <RoleButton variant="quiet" roles={MAY.review} onPress={attach}>
      {ATTACH.label}
    </RoleButton>
  );
}

function AttachAttestation({ id }: Pick<Application, 'id'>): ReactNode {
  const wordings = WORDINGS.map((wording) => [wording, `${wording}: ${ATTESTATIONS[wording].promise}`] as const);
  return (
    <FormButton
      {...ATTACH}
      title="Signed attestation"
      onSubmit={(values) =>
        call('membership.attach', {
          id,
          kind: 'attestation',
          files: filesIn(values),
          signer: values.text('signer'),
          signedOn: values.text('signedOn'),
          wording: values.text('wording') as Wording,
        })
      }
    >
      <div className="columns">
        <TextField label="Signed by" name="signer" required />
        <DayField label="Signed on" name="signedOn" />
      </div>
      <Select label="Version of the wording" name="wording" choices={wordings} />
      <FilesField label="The signed copy" />
    </FormButton>
  );
}

function AttachPolicies({ id }: Pick<Application, 'id'>): ReactNode {
  return (
    <FormButton
      {...ATTACH}
      title="Written policies and procedures"
      onSubmit={(values) =>
        call('membership.attach', {
          id,
          kind: 'policies',
          files: filesIn(values),
          topics: values.all('topics') as PolicyTopic[],
        })
      }
    >
      <PolicyFields topics={POLICY_TOPICS} names={POLICY_TOPIC_NAMES} />
    </FormButton>
  );
}

export function AttachPrincipalPolicies({ mpid }: { readonly mpid: string }): ReactNode {
  return (
    <FormButton
      {...ATTACH}
      title="Policies on principal orders"
      onSubmit={(values) =>
        call('membership.attachPrincipalPolicies', {
          mpid,
          files: filesIn(values),
          topics: values.all('topics') as PrincipalTopic[],
        })
      }
    >
      <PolicyFields topics={PRINCIPAL_TOPICS} names={PRINCIPAL_TOPIC_NAMES} />
    </FormButton>
  );
}

function PolicyFields<Topic extends string>(props: {
  readonly topics: readonly Topic[];
  readonly names: Readonly<Record<Topic, string>>;
}): ReactNode {
  return (
    <>
      <fieldset className="options">
        <legend>I have read them, and they require</legend>
        {props.topics.map((topic) => (
          <Checkbox key={topic} label={props.names[topic]} name="topics" value={topic} />
        ))}
      </fieldset>
      <FilesField label="The policies" />
    </>
  );
}
