import { serveJob } from '../../../runtime/worker.ts';
import { whatIf } from '../compare/what-if.ts';
import { readArchive } from '../incidents/archive-reader.ts';
import { writeArchive } from '../incidents/archive-writer.ts';
import { checkInputs, keepInputs } from '../incidents/evidence.ts';
import { openSource, type SourceSpec } from '../input/source-spec.ts';

const DIFFERENCES_SHOWN = 2_000;

const JOBS = {
  async whatIf(
    { spec, against }: { spec: SourceSpec; against: Parameters<typeof whatIf>[1] },
    report: (share: number) => void,
  ) {
    return whatIf((await openSource(spec, report)).source, against, DIFFERENCES_SHOWN);
  },
  keepInputs,
  checkInputs,
  readArchive,
  writeArchive,
};

/** The long work that reads a source from end to end, each with a worker to itself. */
export type Jobs = typeof JOBS;

await serveJob(({ name, input }: { name: keyof Jobs; input: never }, report: (share: number) => void): unknown =>
  JOBS[name](input, report),
);
