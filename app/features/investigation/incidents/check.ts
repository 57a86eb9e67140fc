import type { Db } from '../../../store/database.ts';
import { evidenceChunks, evidenceFiles } from '../../../store/evidence.ts';
import { sha256OfChunks } from '../../../store/sha256.ts';

/** A `Check` that every file kept for an incident is still there, and is what was kept. */
export function checkEvidence(db: Db): string[] {
  return evidenceFiles(db)
    .filter((file) => sha256OfChunks(evidenceChunks(db, file)) !== file.sha256)
    .map(({ name }) => `An incident's copy of ${name} is missing or altered.`);
}
