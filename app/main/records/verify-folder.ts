import { checkDecisions } from '../../features/membership/check.ts';
import { checkDocuments } from '../../features/membership/documents/check.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { readDatabase } from '../../store/database.ts';
import { SHA256_HEX } from '../../store/sha256.ts';
import { type Verification, verify } from '../../store/verify.ts';

/** Every check that the console has, on the database at `path`. It only reads. */
export function verifyDatabase(path: string, keptHash?: string): Verification {
  const kept = keptHash?.replace(/\s/g, '').toLowerCase();
  // Or a slip in copying it would be reported as tampering.
  if (kept !== undefined && !SHA256_HEX.test(kept)) {
    throw new Refusal('A head hash is 64 characters, each 0 to 9 or a to f. Give the whole of it.');
  }
  const db = readDatabase(path);
  try {
    return verify(db, [checkDocuments, checkDecisions], { keptHash: kept });
  } finally {
    db.close();
  }
}
