import { type Act, subjectOf, type View } from '../office.ts';
import type { Document, Particulars, Stored } from '../records.ts';
import type { DocumentKind, Matter } from '../terms.ts';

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
export function fileDocuments(act: Act, files: readonly Stored[], { particulars = {}, ...place }: Place): void {
  for (const file of files) {
    const filing = { particulars, setAside: false, filedBy: act.caller.username, time: act.time };
    const { id, kind, name, size, matter, sha256 } = act.records.documents.insert({ ...file, ...place, ...filing });
    act.audit(subjectOf(place), FILED, { document: id, kind, name, matter, ...particulars, size, sha256 });
  }
}

export function documentsOf({ records }: View, { mpid }: { readonly mpid: string }, matter: Matter): Document[] {
  return records.documents.all({ mpid, matter });
}
