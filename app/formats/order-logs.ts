import type { Batches, DetectedFile, OrderLog } from './input/detected-file.ts';
import { LogFiles } from './orders/log-files.ts';
import { gatherRmoEvidence, presumeRmo, RMO_WORDS } from './orders/presume-rmo.ts';
import { amendedExecIds, readOrderLogs, withCloses } from './orders/read.ts';
import { withTradeSteps } from './orders/trade-steps.ts';
import { withTimeGaps } from './time-gaps.ts';

/** All the order logs that are opened together. */
export interface JoinedLogs {
  read(): Batches;
  /** The last stage, for the logs' records once every other file's are among them. */
  withSteps(batches: Batches): Batches;
}

/** Makes the first passes that the logs need. `others` are the session files opened with them. */
export async function joinLogs(logs: readonly OrderLog[], others: readonly DetectedFile[]): Promise<JoinedLogs> {
  const files = new LogFiles(logs.map(({ file }) => file));
  const amended = await amendedExecIds(logs);
  const read = (): Batches => readOrderLogs(logs, amended);
  let mayNameRmos = false;
  for (const log of logs) mayNameRmos ||= await log.mayMention(RMO_WORDS);
  const evidence = await gatherRmoEvidence(mayNameRmos ? [...others, { read }] : others);
  return {
    read() {
      const batches = withCloses(withoutSilenceBeforeAmendments(withTimeGaps(read())));
      return evidence.listed ? batches : presumeRmo(files, batches, evidence);
    },
    withSteps: (batches) => withTradeSteps(batches, files),
  };
}

/** A trade may be broken long after the last order, and nothing is missing in between. */
async function* withoutSilenceBeforeAmendments(batches: Batches): Batches {
  for await (const batch of batches) {
    yield batch.filter((record, at) => {
      const next = record.kind === 'gap' && record.gap === 'time' ? batch[at + 1] : undefined;
      return next?.kind !== 'recorded' || next.recorded.type !== 'amended';
    });
  }
}
