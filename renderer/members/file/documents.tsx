import type { ReactNode } from 'react';
import type { Document } from '../../../app/features/membership/records/records.ts';
import {
  ATTESTATIONS,
  DOCUMENT_KIND_NAMES,
  type Matter,
  POLICY_TOPIC_NAMES,
  PRINCIPAL_TOPIC_NAMES,
} from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile } from '../../../app/features/membership/views/file.ts';
import { call } from '../../api/client.ts';
import { formatBytes } from '../../api/files.ts';
import { useStore } from '../../api/store.ts';
import { Button } from '../../kit/button.tsx';
import { dayAndTime } from '../../kit/format.ts';
import { useNameOf } from '../common/people.tsx';
import { RemarkButton } from '../forms/fields.tsx';
import { shownDocument } from '../viewer/document-viewer.tsx';

export function filedUnder(file: MemberFile, matter: Matter): Document[] {
  return file.documents.filter((document) => document.matter === matter);
}

export function DocumentLink({ document }: { readonly document: Document }): ReactNode {
  const isShown = useStore(shownDocument)?.id === document.id;
  return (
    <Button
      variant="quiet"
      className="document-link"
      aria-current={isShown}
      onPress={() => shownDocument.set(document)}
    >
      {document.name}
    </Button>
  );
}

interface Props {
  readonly documents: readonly Document[];
  readonly withHashes?: boolean;
  readonly canSetAside?: boolean;
}

export function Documents({ documents, withHashes, canSetAside }: Props): ReactNode {
  const nameOf = useNameOf();
  if (documents.length === 0) return null;
  return (
    <table className="table documents" aria-label="Documents">
      <tbody>
        {documents.map((document) => (
          <tr key={document.id}>
            <th scope="row">{DOCUMENT_KIND_NAMES[document.kind]}</th>
            <td>
              <DocumentLink document={document} /> <small>{formatBytes(document.size)}</small>
              <small className="typed particulars">{particularsOf(document)}</small>
              {withHashes && <code className="particulars muted">{document.sha256}</code>}
            </td>
            <td className="filed" title={`Filed by ${nameOf(document.filedBy, document.time)}`}>
              {dayAndTime(document.time).slice(0, 16)}
            </td>
            {canSetAside && <td className="number">{!document.setAside && <SetAsideButton document={document} />}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function particularsOf({
  setAside,
  particulars: { signer, signedOn, wording, topics, principalTopics },
}: Document): string {
  if (setAside) return 'Set aside: kept, and not counted.';
  if (wording)
    return `Signed by ${signer} on ${signedOn}, in the ${wording} wording (${ATTESTATIONS[wording].filing}).`;
  const covered =
    topics?.map((topic) => POLICY_TOPIC_NAMES[topic]) ?? principalTopics?.map((topic) => PRINCIPAL_TOPIC_NAMES[topic]);
  return covered ? `Covers ${covered.join('; ')}.` : '';
}

function SetAsideButton({ document: { id, name } }: { readonly document: Document }): ReactNode {
  return (
    <RemarkButton
      quiet
      label="Set aside"
      title={`Set aside ${name}`}
      field="Reason"
      hint="It stays in the file, and no longer counts toward the checklist."
      onSubmit={(text) => call('membership.setAside', { id, text })}
    />
  );
}
