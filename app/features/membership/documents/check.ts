import type { Db } from '../../../store/database.ts';
import { sha256OfChunks } from '../../../store/sha256.ts';
import { openRecords } from '../records/records.ts';
import { chunksOf } from './chunks.ts';
import { FILED } from './filing.ts';

interface Filing {
  readonly id: number;
  readonly name: string;
  readonly sha256: string;
}

/**
 * A `Check` that re-hashes every document and notice. The hashes to match are the audit trail's, since whoever can
 * change a document's bytes can change the hash beside them.
 */
export function checkDocuments(db: Db): string[] {
  const filings = db
    .prepare<[string], Filing>(
      `SELECT detail ->> 'document' AS id, detail ->> 'name' AS name, detail ->> 'sha256' AS sha256
       FROM audit_trail WHERE action = ? AND json_valid(detail)`,
    )
    .all(FILED);
  const unchecked = new Map(filings.map((filing) => [filing.id, filing]));
  const faults: string[] = [];
  for (const { id, mpid, name, content, sha256 } of openRecords(db).documents.all()) {
    const filed = unchecked.get(id);
    unchecked.delete(id);
    if (!filed) faults.push(`Document ${id} of ${mpid} (${name}) is not in the audit trail.`);
    else if (sha256 !== filed.sha256 || sha256OfChunks(chunksOf(db, content)) !== filed.sha256) {
      faults.push(`Document ${id} of ${mpid} (${name}) has been altered since it was filed.`);
    }
  }
  return [...faults, ...unchecked.values().map(({ id, name }) => `Document ${id} (${name}) has been removed.`)];
}
