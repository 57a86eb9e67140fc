import { type Command, RULEBOOKS } from '../../../../engine/index.ts';
import type { Db } from '../../../store/database.ts';
import type { Arrivals } from '../input/arrivals.ts';
import { emptyScratchDb } from '../input/scratch-db.ts';
import type { Source } from '../input/source.ts';
import { Auditor } from './auditor.ts';
import { coverageAtFirst, type Pass, readThrough } from './coverage.ts';
import { Findings } from './findings.ts';
import type { AuditSummary, Coverage } from './vocabulary.ts';

export interface AuditResult {
  readonly summary: AuditSummary;
  readonly steps: number;
  readonly gaps: number;
  /** Good while the scratch database is open. */
  readonly findings: Findings;
}

/** The audit by itself, which is much less work than a timeline when nobody will seek. */
export async function audit(source: Source, scratch: Db): Promise<AuditResult> {
  const findings = new Findings(scratch);
  const start = (coverage: Coverage): Pass & { readonly auditor: Auditor } => {
    emptyScratchDb(scratch);
    const pass = {
      coverage,
      steps: 0,
      auditor: new Auditor(RULEBOOKS[source.rulebook], coverage),
      take({ arrivals, gaps }: Arrivals): void {
        pass.steps += arrivals.length;
        for (const gap of gaps) findings.writeGap(gap);
        // With nothing recorded so far, either nothing ever is or the reading will start again.
        if (!coverage.executions && !coverage.rli) return;
        for (const arrival of arrivals) pass.auditor.play(arrival, arrival.input as Command);
        for (const finding of pass.auditor.takeFindings(false)) findings.write(finding);
      },
    };
    return pass;
  };
  const { auditor, coverage, steps } = await readThrough(source, start(coverageAtFirst(source)), start);
  for (const finding of auditor.takeFindings(true)) findings.write(finding);
  const { gaps, ...counts } = findings.counts();
  return { summary: { ...coverage, tradesCompared: auditor.tradesCompared, ...counts }, steps, gaps, findings };
}
