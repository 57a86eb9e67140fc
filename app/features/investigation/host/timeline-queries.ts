import { setImmediate, setTimeout } from 'node:timers/promises';
import { Refusal } from '../../../runtime/refusal.ts';
import { explain } from '../explain/explain.ts';
import type { Explanation, Question } from '../explain/vocabulary.ts';
import type { OpenedSource } from '../input/source-spec.ts';
import type { Filter } from '../input/steps.ts';
import { rawStep } from '../raw/raw-step.ts';
import type { RawStep } from '../raw/vocabulary.ts';
import { type Scope, SymbolTimelines } from '../timeline/by-symbol.ts';
import type { Range } from '../timeline/chart.ts';
import { type DepthSample, depthSamples } from '../timeline/depth.ts';
import { find, isTime, type Place } from '../timeline/find.ts';
import { messagesAt, momentAt } from '../timeline/moment.ts';
import type { Target } from '../timeline/target.ts';
import { Timeline } from '../timeline/timeline.ts';

/** With more symbols than this, a whole venue's checkpoint is slower to restore than one symbol is to play. */
const MANY_SYMBOLS = 500;
/** One move of the cursor brings several questions, so indexing waits this long for the next before it goes on. */
const FOLLOW_UP_MS = 100;

interface Page {
  readonly offset: number;
  readonly limit: number;
}

interface Seek extends Filter {
  readonly target: Target;
  /** The tape then has every member's trades. */
  readonly withRivals?: boolean;
}

type ChartRange = Range & Pick<Filter, 'member'>;

/**
 * What the host can ask of a timeline's worker. The whole source is indexed in the background. Until that is done, a
 * question is answered by playing its symbol alone, or failing that from the part that has been read.
 */
export function timelineQueries({ spec, source, files, warnings, counts }: OpenedSource, scratchPath: string) {
  const whole = new Timeline(source, scratchPath);
  const symbolTimelines = new SymbolTimelines(source);
  const playing = new Set<Promise<unknown>>();
  let isIndexed = false;
  let sourceSteps = 0;
  let depthTurn = 0;

  const indexing = whole.catchUp(async () => {
    await setImmediate();
    while (playing.size > 0) await Promise.allSettled(playing).then(() => setTimeout(FOLLOW_UP_MS));
  });
  let reading = indexing.then(
    () => (isIndexed = true),
    () => undefined,
  );

  async function indexed(): Promise<Timeline> {
    await Promise.all([indexing, reading]);
    return whole.flushed();
  }

  /** Indexing pauses for it, since someone is waiting. */
  async function bySymbol(scope: Scope): Promise<Timeline | undefined> {
    if (whole.totals.symbols.size <= (isIndexed ? MANY_SYMBOLS : 1)) return undefined;
    const opening = symbolTimelines.about(scope);
    playing.add(opening);
    const timeline = await opening.finally(() => playing.delete(opening));
    sourceSteps = timeline?.totals.steps ?? sourceSteps;
    return timeline;
  }

  async function catchUp(): Promise<void> {
    await indexing;
    if (!source.isJournal) return;
    const caughtUp = reading.then(() => whole.catchUp());
    reading = caughtUp.then(
      () => true,
      () => true,
    );
    await caughtUp;
  }

  function summary(timeline: Timeline) {
    return { ...timeline.summary(), files, warnings: [...warnings], counts };
  }

  function moment(timeline: Timeline, place: Place, { symbol, member }: Filter, books = timeline) {
    const shown = place.symbol ?? symbol ?? timeline.blocks.step(place.seq)?.symbol ?? timeline.busiestSymbols()[0];
    // The timeline of one symbol cannot number its trades among those of the others.
    const isOneSymbol = timeline === whole ? undefined : true;
    return { ...place, ...momentAt(timeline, place.seq, shown ?? '', member, books), isOneSymbol };
  }

  /** While the source is being indexed: the place, in the timeline that can best find it. */
  async function findEarly(target: Target, filter: Filter): Promise<[Timeline, Place]> {
    const text = target.kind === 'text' ? target.text : undefined;
    const order = text === undefined || isTime(text) ? undefined : text;
    const isStart = target.kind === 'seq' && target.seq === 0;
    const part = isStart ? undefined : await bySymbol(order === undefined ? { symbol: filter.symbol } : { order });
    const timeline = part ?? whole.flushed();
    const isNarrowed = part && target.kind === 'text' && target.anySymbol && order === undefined;
    const searched = isNarrowed
      ? `Only ${filter.symbol} was searched, since the rest is still being read.`
      : `Only the first ${whole.totals.steps.toLocaleString('en-US')} steps have been read so far.`;
    try {
      const place = find(timeline, isNarrowed ? { ...target, anySymbol: false } : target, filter);
      const isInDoubt = isNarrowed || (!part && (place.note !== undefined || place.seq === whole.totals.steps));
      return [timeline, isInDoubt ? { ...place, note: [place.note, searched].join(' ').trim() } : place];
    } catch (error) {
      throw error instanceof Refusal && !part ? new Refusal(`${error.message} ${searched}`) : error;
    }
  }

  return {
    catchUp,
    summary: async () => summary(await indexed()),
    /** Of the part that has been read, but with every step once symbols can be played alone, and then with `shareRead`. */
    summarySoFar(): ReturnType<typeof summary> & { readonly shareRead?: number } {
      const { steps } = whole.totals;
      return { ...summary(whole), ...(sourceSteps > steps && { steps: sourceSteps, shareRead: steps / sourceSteps }) };
    },
    digest: async () => (await indexed()).digest(),
    async seek({ target, withRivals, ...filter }: Seek) {
      const shown = withRivals ? { symbol: filter.symbol } : filter;
      if (!isIndexed) return moment(...(await findEarly(target, filter)), shown);
      const place = find(await indexed(), target, filter);
      const books = await bySymbol({ symbol: place.symbol ?? filter.symbol });
      return moment(whole.flushed(), place, shown, books);
    },
    async why(question: Question): Promise<Explanation> {
      const { seq, order } = question;
      const part = await bySymbol(question);
      if (part) return explain(part, question);
      const { totals, blocks } = whole.flushed();
      if (!isIndexed && seq <= totals.steps && (order === undefined || blocks.ofOrder(order, 'named').length > 0)) {
        // A finding may still come for this step, so nothing is offered for sending to a member.
        return { ...explain(whole, question), forMember: undefined, readUpTo: totals.steps };
      }
      if (seq > (await indexed()).totals.steps) await catchUp();
      return explain(whole.flushed(), question);
    },
    async messages({ seq, ...filter }: { readonly seq: number } & Filter) {
      const part = isIndexed ? undefined : await bySymbol({ symbol: filter.symbol });
      return messagesAt(part ?? whole.flushed(), seq, filter);
    },
    async chart({ symbol, firstSeq, lastSeq, member }: ChartRange) {
      const part = isIndexed || lastSeq <= whole.totals.steps ? undefined : await bySymbol({ symbol });
      return (part ?? whole).quotes.series(symbol, firstSeq, lastSeq, member);
    },
    /** A later request cuts this one short, since the chart has moved on. */
    async depth({ member, ...range }: ChartRange): Promise<DepthSample[]> {
      const turn = ++depthTurn;
      const all = await indexed();
      const samples: DepthSample[] = [];
      for (const sample of depthSamples((await bySymbol({ symbol: range.symbol })) ?? all, range, member)) {
        samples.push(sample);
        await setImmediate();
        if (turn !== depthTurn) break;
      }
      return samples;
    },
    async raw({ seq }: { readonly seq: number }): Promise<RawStep> {
      const step = (seq <= whole.totals.steps ? whole.flushed() : await indexed()).blocks.step(seq);
      if (!step) throw new Refusal(`There is no step ${seq}.`);
      return rawStep(step, spec, files);
    },
    activity: async ({ member }: { readonly member: string }) => (await indexed()).activity.of(member),
    unchecked: ({ offset, limit }: Page) =>
      whole.findings.remarks.unchecked(limit, offset).map((trade, at) => ({ no: offset + at + 1, ...trade })),
    findings: ({ offset, limit }: Page) => whole.findings.page(offset, limit),
    gaps: ({ offset, limit }: Page) => whole.findings.gaps(offset, limit),
  };
}

export type TimelineQueries = ReturnType<typeof timelineQueries>;

export type Summary = ReturnType<TimelineQueries['summarySoFar']>;
