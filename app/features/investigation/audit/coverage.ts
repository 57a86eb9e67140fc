import type { Arrivals } from '../input/arrivals.ts';
import type { Source } from '../input/source.ts';
import type { Coverage } from './vocabulary.ts';

/** One reading of a source, which audits what `coverage` says is recorded. */
export interface Pass {
  readonly coverage: Coverage;
  /** How many it has taken. */
  readonly steps: number;
  take(batch: Arrivals): void;
}

export function coverageAtFirst({ isJournal }: Source): Coverage {
  return { executions: isJournal, rli: isJournal };
}

/**
 * Gives the rest of a source to a pass. What files record shows only as they are read, and a new kind of record makes
 * their earlier silence count, so then the reading starts again with a pass from `restart`.
 */
export async function readThrough<Reading extends Pass>(
  source: Source,
  pass: Reading,
  restart: (wider: Coverage) => Reading,
): Promise<Reading> {
  let wider: Coverage | undefined;
  for await (const batch of source.read(pass.steps)) {
    wider = widen(pass.coverage, batch);
    if (wider) break;
    pass.take(batch);
  }
  return wider ? readThrough(source, restart(wider), restart) : pass;
}

function widen(coverage: Coverage, { arrivals }: Arrivals): Coverage | undefined {
  let { executions, rli } = coverage;
  for (const arrival of arrivals) {
    for (const { recorded } of arrival.recorded) {
      if (recorded.type === 'rli') rli = true;
      else executions = true;
    }
  }
  return executions === coverage.executions && rli === coverage.rli ? undefined : { executions, rli };
}
