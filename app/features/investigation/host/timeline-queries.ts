import { explain, type Question } from '../explain/explain.ts';
import type { OpenedSource } from '../input/source-spec.ts';
import type { Filter } from '../input/steps.ts';
import { find } from '../timeline/find.ts';
import { messagesAt, momentAt } from '../timeline/moment.ts';
import type { Target } from '../timeline/target.ts';
import type { Timeline } from '../timeline/timeline.ts';

interface Page {
  readonly offset: number;
  readonly limit: number;
}

/** What can be asked of an open timeline. It runs in the timeline's worker, and the host calls it by message. */
export function timelineQueries(timeline: Timeline, { files, warnings }: OpenedSource) {
  const summary = () => ({ ...timeline.summary(), files, warnings: [...warnings] });
  const catchUp = async (): Promise<void> => {
    if (timeline.source.isJournal) await timeline.catchUp();
  };
  return {
    summary,
    catchUp,
    digest: () => timeline.digest(),
    seek({ target, symbol, member }: { readonly target: Target } & Filter) {
      const place = find(timeline, target, { symbol, member });
      const shown =
        place.symbol ?? symbol ?? timeline.blocks.step(place.seq)?.symbol ?? timeline.summary().symbols[0] ?? '';
      return { ...place, ...momentAt(timeline, place.seq, shown, member) };
    },
    async why(question: Question) {
      if (question.seq > timeline.totals.steps) await catchUp();
      return explain(timeline, question);
    },
    messages: ({ seq, ...filter }: { readonly seq: number } & Filter) => messagesAt(timeline, seq, filter),
    chart: ({
      symbol,
      firstSeq,
      lastSeq,
    }: {
      readonly symbol: string;
      readonly firstSeq: number;
      readonly lastSeq: number;
    }) => timeline.quotes.series(symbol, firstSeq, lastSeq),
    findings: ({ offset, limit }: Page) => timeline.findings.page(offset, limit),
    gaps: ({ offset, limit }: Page) => timeline.findings.gaps(offset, limit),
  };
}

export type TimelineQueries = ReturnType<typeof timelineQueries>;

export type Summary = ReturnType<TimelineQueries['summary']>;
