import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { readDatabase } from '../../../store/database.ts';
import { fixLogLines, type LogExport } from './export.ts';

export interface ExportJob extends LogExport {
  readonly database: string;
  readonly target: string;
}

export async function writeLog(job: ExportJob): Promise<void> {
  const db = readDatabase(job.database);
  try {
    await pipeline(fixLogLines(db, job), createWriteStream(job.target, 'latin1'));
  } finally {
    db.close();
  }
}
