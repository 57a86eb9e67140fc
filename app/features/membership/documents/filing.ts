import type { Document, Particulars, Stored } from '../records/records.ts';
import { subjectOf, type View, type WriteScope } from '../records/store.ts';
import type { DocumentKind, Matter } from '../records/vocabulary.ts';

export const FILED = 'document.filed';

/** An input whose files have been stored, and wait to be filed. */
export interface WithFiles {
  readonly files: readonly Stored[];
}

export interface Place {
  readonly mpid: string;
  readonly matter: Matter;
  readonly kind: DocumentKind;
  readonly particulars?: Particulars;
}

/** The audit trail takes each hash, so that the chain vouches for the bytes too. */
export function fileDocuments(
  scope: WriteScope,
  files: readonly Stored[],
  { particulars = {}, ...place }: Place,
): void {
  for (const file of files) {
    const filing = { particulars, setAside: false, filedBy: scope.caller.username, time: scope.time };
    const { id, kind, name, size, matter, sha256 } = scope.records.documents.insert({ ...file, ...place, ...filing });
    scope.audit(subjectOf(place), FILED, { document: id, kind, name, matter, ...particulars, size, sha256 });
  }
}

export function documentsOf({ records }: View, { mpid }: { readonly mpid: string }, matter: Matter): Document[] {
  return records.documents.all({ mpid, matter });
}
