import type { RulebookName } from '../../engine/rulebooks.ts';
import type { Input } from '../formats/open.ts';
import { UNKNOWN_DAY } from '../formats/options.ts';
import type { Day } from '../runtime/time/instant.ts';
import { Numbering } from './numbering.ts';
import { RecordedJoin } from './recorded.ts';
import type { Source } from './source.ts';
import { NONE } from './step.ts';

/** Keep it for as long as the files are open: it remembers where each symbol's lines are. */
export function filesSource(input: Input, rulebook: RulebookName, undated: Day = UNKNOWN_DAY): Source {
  return {
    mode: input.mode,
    rulebook,
    isJournal: false,
    async *read({ withRecorded } = {}) {
      const numbering = new Numbering(undated);
      const join = withRecorded ? new RecordedJoin(input.sources.length === 1) : undefined;
      for await (const records of input.batches()) {
        const batch = numbering.take(records, join);
        yield join ? { ...batch, steps: join.release() } : batch;
      }
      if (!join) return;
      yield { ...numbering.take(NONE), steps: join.release(0) };
      join.end();
    },
  };
}
