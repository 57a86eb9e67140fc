import { RULEBOOKS } from '../../../../engine/index.ts';
import type { StepBatch } from '../../../replay/core/step.ts';
import { onlySymbol } from '../../../replay/runner.ts';
import type { Source } from '../../../replay/source.ts';
import type { Db } from '../../../store/database.ts';
import { emptyScratchDb } from '../input/scratch-db.ts';
import { Auditor } from './auditor.ts';
import { type AuditedReading, coverageAtFirst, readThrough } from './coverage.ts';
import { Findings } from './findings.ts';
import type { AuditSummary, Coverage } from './vocabulary.ts';

export interface AuditResult {
  readonly summary: AuditSummary;
  readonly steps: number;
  readonly gaps: number;
  /** Readable while the scratch database is open. */
  readonly findings: Findings;
}

/** The audit by itself, which is much less work than a timeline when nobody will seek. */
export async function audit(source: Source, scratch: Db): Promise<AuditResult> {
  const findings = new Findings(scratch, source);
  const start = (coverage: Coverage): AuditedReading & { readonly auditor: Auditor } => {
    emptyScratchDb(scratch);
    const reading = {
      coverage,
      steps: 0,
      auditor: new Auditor(RULEBOOKS[source.rulebook], coverage, source.isJournal),
      take({ steps, gaps }: StepBatch): void {
        reading.steps += steps.length;
        for (const gap of gaps) findings.writeGap(gap);
        // With nothing recorded so far, either nothing ever is or the reading will start again.
        if (!coverage.executions && !coverage.rli) return;
        for (const step of steps) reading.auditor.play(step);
        findings.takeFrom(reading.auditor, false);
      },
    };
    return reading;
  };
  // Only a source that records nothing has an index, and then no step needs to be read again.
  const isUnrecorded = (await source.isWorthSplitting?.()) && (await source.index?.());
  const { reading, extent } = await readThrough(
    isUnrecorded ? await onlySymbol(source) : source,
    start(coverageAtFirst(source)),
    start,
  );
  const { auditor, coverage } = reading;
  findings.takeFrom(auditor, true);
  const { gaps, ...counts } = findings.counts();
  const summary = { ...coverage, tradesCompared: auditor.tradesCompared, ...counts, ...findings.limits() };
  return { summary, steps: extent?.steps ?? 0, gaps, findings };
}
