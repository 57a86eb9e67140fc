import type { Extent, StepBatch } from '../../../replay/core/step.ts';
import type { Source } from '../../../replay/source.ts';
import type { Coverage } from './vocabulary.ts';

/** One reading of a source, which audits what `coverage` says is recorded. */
export interface AuditedReading {
  readonly coverage: Coverage;
  /** The last step taken. */
  readonly steps: number;
  take(batch: StepBatch): void;
}

export function coverageAtFirst({ isJournal }: Source): Coverage {
  return { executions: isJournal, rli: isJournal };
}

/**
 * Gives the rest of a source to a reading, and waits for `betweenBatches` as it goes. Files show what they record only
 * as they are read. The first execution or RLI means that earlier steps should have had theirs too, so the source is
 * then read again from its start, by a reading from `restart`.
 */
export async function readThrough<Reading extends AuditedReading>(
  source: Source,
  reading: Reading,
  restart: (wider: Coverage) => Reading,
  betweenBatches?: () => Promise<unknown>,
): Promise<{ readonly reading: Reading; readonly extent: Extent | undefined }> {
  let wider: Coverage | undefined;
  let extent: Extent | undefined;
  for await (const batch of source.read({ afterSeq: reading.steps, withRecorded: true })) {
    wider = widen(reading.coverage, batch);
    if (wider) break;
    reading.take(batch);
    extent = batch.extent;
    await betweenBatches?.();
  }
  return wider ? readThrough(source, restart(wider), restart, betweenBatches) : { reading, extent };
}

function widen(coverage: Coverage, { steps }: StepBatch): Coverage | undefined {
  let { executions, rli } = coverage;
  for (const step of steps) {
    for (const { recorded } of step.recorded) {
      if (recorded.type === 'rli') rli = true;
      else executions = true;
    }
  }
  return executions === coverage.executions && rli === coverage.rli ? undefined : { executions, rli };
}
