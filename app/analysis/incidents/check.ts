import { createHash } from 'node:crypto';
import type { Db } from '../../store/database.ts';
import { evidenceChunks, evidenceFiles } from '../../store/evidence.ts';

/** A `Check` that every file kept for an incident is still there, and is what was kept. */
export function checkEvidence(db: Db): string[] {
  return evidenceFiles(db).flatMap((file) => {
    const hash = createHash('sha256');
    for (const chunk of evidenceChunks(db, file)) hash.update(chunk);
    return hash.digest('hex') === file.sha256 ? [] : `An incident's copy of ${file.name} is missing or altered.`;
  });
}
