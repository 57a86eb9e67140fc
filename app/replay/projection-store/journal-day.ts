import { explainStoreError } from '../../runtime/store-error.ts';
import { readDatabase } from '../../store/database.ts';
import { Journal } from '../../store/journal.ts';
import type { StepBatch } from '../core/step.ts';
import { journalSource } from '../journal-source.ts';
import { project } from '../runner.ts';

export interface DayJob {
  readonly database: string;
  readonly dayId: number;
  /** Where to find the projection. */
  readonly module: string;
  readonly name: string;
  readonly options: unknown;
}

export function* recordedSteps(journal: Journal, dayId: number, afterSeq = 0): Generator<StepBatch> {
  try {
    yield* journalSource(journal, dayId).read({ afterSeq });
  } catch (error) {
    // Explained here, or damage to the journal would be taken for damage to the projection store.
    throw explainStoreError(error, "The console's database");
  }
}

/** A job for the worker pool: a projection's result for one whole day. */
export async function projectDay({ database, dayId, module, name, options }: DayJob): Promise<unknown> {
  const projection = (await import(module))[name];
  const db = readDatabase(database);
  try {
    const journal = new Journal(db);
    const source = { ...journalSource(journal, dayId), read: () => recordedSteps(journal, dayId) };
    return (await project(source, projection, options)).result;
  } finally {
    db.close();
  }
}
