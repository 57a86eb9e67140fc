// The long work that reads a source from end to end.
import type { RulebookName } from '../../../../engine/rulebooks.ts';
import type { JobContext } from '../../../runtime/jobs/jobs.ts';
import type { Comparison } from '../compare/vocabulary.ts';
import { whatIf } from '../compare/what-if.ts';
import { openSource, type SourceSpec } from '../input/source-spec.ts';

export { readArchive } from '../incidents/archive-reader.ts';
export { writeArchive } from '../incidents/archive-writer.ts';
export { checkInputs, keepInputs } from '../incidents/evidence.ts';

const DIFFERENCES_SHOWN = 2_000;

export async function compare(
  { spec, against }: { readonly spec: SourceSpec; readonly against: RulebookName },
  { report }: JobContext<number>,
): Promise<Comparison> {
  using opened = await openSource(spec, report);
  return await whatIf(opened.source, against, DIFFERENCES_SHOWN);
}
