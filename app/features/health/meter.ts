import { createHistogram, performance, type RecordableHistogram } from 'node:perf_hooks';
import type { CommitTimes } from '../../store/group-commit.ts';
import type { Link } from '../../venue/feature.ts';

/** Fifteen minutes, at one a second. */
const SAMPLES_KEPT = 900;

/** Milliseconds. */
export interface Spread {
  readonly median: number;
  readonly p99: number;
  readonly longest: number;
}

/** One second or so. Rates are for each second. */
export interface Sample {
  readonly epochMs: number;
  readonly commands: number;
  readonly received: number;
  readonly sent: number;
  /** From joining the queue until the replies are handed to their sockets. `null` if no command came. */
  readonly acknowledgement: Spread | null;
  /** From the start of a transaction until it is on disk. */
  readonly commit: Spread | null;
  /** The most pieces of work that waited at once. */
  readonly queueDepth: number;
}

export interface LinkView extends Link {
  readonly receivedRate?: number;
  readonly sentRate?: number;
}

/** Gathers each commit's figures, which costs it a few additions, and sums them up once a second. */
export class Meter {
  readonly #samples: Sample[] = [];
  readonly #acknowledgementsUs = createHistogram({ figures: 2 });
  readonly #commitsUs = createHistogram({ figures: 2 });
  #links = new Map<string, LinkView>();
  #commands = 0;
  #queueDepth = 0;
  #sampledAtMs = performance.now();

  get samples(): readonly Sample[] {
    return this.#samples;
  }

  get links(): LinkView[] {
    return [...this.#links.values()];
  }

  /** `waiting` is the work that the commit left in the queue. */
  count(commands: number, { queuedAtMs, beganAtMs, syncedAtMs }: CommitTimes, waiting: number): void {
    this.#queueDepth = Math.max(this.#queueDepth, queuedAtMs.length + waiting);
    if (commands === 0) return;
    const nowMs = performance.now();
    this.#commands += commands;
    this.#commitsUs.record(microseconds(syncedAtMs - beganAtMs));
    for (const atMs of queuedAtMs) this.#acknowledgementsUs.record(microseconds(nowMs - atMs));
  }

  sample(epochMs: number, links: readonly Link[]): Sample {
    const nowMs = performance.now();
    const rateOf = (count: number): number => Math.round((count * 1_000) / Math.max(1, nowMs - this.#sampledAtMs));
    const riseOf = (count: number | undefined, before = count): number | undefined =>
      count === undefined ? undefined : rateOf(Math.max(0, count - (before ?? 0)));
    this.#links = new Map(
      links.map((link) => {
        const key = `${link.kind} ${link.name}`;
        const { received, sent } = this.#links.get(key) ?? link;
        return [key, { ...link, receivedRate: riseOf(link.received, received), sentRate: riseOf(link.sent, sent) }];
      }),
    );
    const total = (rate: 'receivedRate' | 'sentRate'): number =>
      this.links.reduce((sum, link) => sum + (link[rate] ?? 0), 0);
    const sample = {
      epochMs,
      commands: rateOf(this.#commands),
      received: total('receivedRate'),
      sent: total('sentRate'),
      acknowledgement: takeSpread(this.#acknowledgementsUs),
      commit: takeSpread(this.#commitsUs),
      queueDepth: this.#queueDepth,
    };
    [this.#commands, this.#queueDepth, this.#sampledAtMs] = [0, 0, nowMs];
    // A chart's times must rise, and the clock may have gone back.
    while ((this.#samples.at(-1)?.epochMs ?? 0) >= epochMs) this.#samples.pop();
    if (this.#samples.push(sample) > SAMPLES_KEPT) this.#samples.shift();
    return sample;
  }
}

function microseconds(ms: number): number {
  return Math.max(1, Math.round(ms * 1_000));
}

function takeSpread(timesUs: RecordableHistogram): Spread | null {
  if (timesUs.count === 0) return null;
  const at = (percentile: number): number => timesUs.percentile(percentile) / 1_000;
  const spread = { median: at(50), p99: at(99), longest: at(100) };
  timesUs.reset();
  return spread;
}
