import { checkEvidence } from '../analysis/incidents/check.ts';
import { checkDecisions } from '../membership/check.ts';
import { checkDocuments } from '../membership/documents/check.ts';
import { readDatabase } from '../store/database.ts';
import { type Verification, verify } from '../store/verify.ts';

/** Every check that the console has, on the database at `path`. It only reads. */
export function verifyDatabase(path: string, keptHash?: string): Verification {
  const db = readDatabase(path);
  try {
    return verify(db, [checkDocuments, checkDecisions, checkEvidence], keptHash?.toLowerCase());
  } finally {
    db.close();
  }
}
