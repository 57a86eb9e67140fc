// The files that incidents are about. They can be of any size, so they lie beside the database and not in it.

import { basename, join } from 'node:path';
import { Refusal } from '../runtime/refusal.ts';
import type { Db } from './database.ts';
import { IN_FOLDER } from './layout.ts';
import { SHA256_HEX } from './sha256.ts';

export interface EvidenceFile {
  readonly sha256: string;
  readonly name: string;
}

/** Under its own name, which may be all that gives its date or symbol. */
export function evidencePath(dataDir: string, { sha256, name }: EvidenceFile): string {
  if (!SHA256_HEX.test(sha256) || name !== basename(name) || /^\.{0,2}$/.test(name)) {
    throw new Refusal(`An incident names a file that cannot be in a data folder: ${sha256}/${name}.`);
  }
  return join(dataDir, IN_FOLDER.evidence, sha256, name);
}

export function evidenceFiles(db: Db): EvidenceFile[] {
  return db
    .prepare<[], EvidenceFile>(
      `SELECT DISTINCT value ->> 'sha256' AS sha256, value ->> 'name' AS name
       FROM incidents, json_each(iif(json_valid(evidence), evidence, '{}'), '$.inputs')`,
    )
    .all();
}
