import type { Evidence } from '../../app/features/surveillance/finding.ts';
import { parseTime } from '../../app/runtime/time/instant.ts';
import type { Side } from '../../engine/commands.ts';

/** Lines of evidence that are close enough in time to be drawn to one scale. */
export interface DrawnEpisode {
  readonly from: string;
  readonly to: string;
  readonly lengthMs: number;
  readonly marks: readonly { readonly line: number; readonly afterMs: number; readonly side: Side | undefined }[];
}

/** A pause ends an episode if it is this many times the median gap, and a second or more. */
const PAUSE_GAPS = 50;
const LEAST_PAUSE_MS = 1_000;

/** Drawn on one axis, two bursts an hour apart would be two lines. */
export function episodesOf(evidence: readonly Evidence[]): DrawnEpisode[] {
  const timed = evidence
    .flatMap(({ moment, side }, line) => {
      const time = moment?.time ?? '';
      const nanos = parseTime(time);
      return nanos ? [{ line, side, time, nanos }] : [];
    })
    .sort((a, b) => Number(a.nanos - b.nanos));
  const gapsMs = timed.map(({ nanos }, at) => Number(nanos - (timed[at - 1]?.nanos ?? nanos)) / 1e6);
  const medianMs = gapsMs.toSorted((a, b) => a - b)[gapsMs.length >> 1] ?? 0;
  const pauseMs = Math.max(LEAST_PAUSE_MS, PAUSE_GAPS * medianMs);
  const starts = gapsMs.flatMap((gapMs, at) => (at === 0 || gapMs > pauseMs ? [at] : []));
  return starts.flatMap((start, at) => {
    const lines = timed.slice(start, starts[at + 1]);
    const [first, last] = [lines[0], lines.at(-1)];
    if (!first || !last) return [];
    const msTo = (nanos: bigint): number => Number(nanos - first.nanos) / 1e6;
    const marks = lines.map(({ line, side, nanos }) => ({ line, side, afterMs: msTo(nanos) }));
    return [{ from: first.time, to: last.time, lengthMs: msTo(last.nanos), marks }];
  });
}
