import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { serveJob } from '../../../runtime/worker.ts';
import { readDatabase } from '../../../store/database.ts';
import { fixLogLines, type LogExport } from './export.ts';

export interface ExportJob extends LogExport {
  readonly database: string;
  readonly target: string;
}

await serveJob(async (job: ExportJob) => {
  const db = readDatabase(job.database);
  try {
    await pipeline(fixLogLines(db, job), createWriteStream(job.target, 'latin1'));
  } finally {
    db.close();
  }
});
