import type { Day } from '../../runtime/time/instant.ts';
import type { Finding } from './finding.ts';
import {
  type Activity,
  DAILY_COUNTS,
  type Episode,
  HORIZON_MS,
  msBetween,
  PATTERNS,
  type PatternContext,
  type PatternKind,
} from './patterns.ts';
import type { Thresholds } from './vocabulary.ts';

export interface Detection extends Episode, Pick<Finding, 'kind' | 'day' | 'member' | 'account'> {}

export interface DetectorState {
  day: Day | undefined;
  /** The `seq` that entered each resting Retail Order, by id. */
  readonly resting: Map<string, number>;
  /** Recent activity, by pattern and sender. */
  readonly recent: Map<string, Activity[]>;
  /** The day's counts by kind and member, with the activity that no finding shows yet. */
  readonly counts: Map<string, { total: number; readonly unshown: Activity[] }>;
}

export interface Detected {
  readonly detections: readonly Detection[];
  readonly detector: DetectorState;
}

/** Finds where activity, in order of arrival, met a threshold. It carries on from `before`, and leaves that as it is. */
export function detect(activity: readonly Activity[], thresholds: Thresholds, before?: DetectorState): Detected {
  const state = structuredClone(before) ?? { day: undefined, resting: new Map(), recent: new Map(), counts: new Map() };
  const detector = new Detector(thresholds, state);
  for (const each of activity) detector.add(each);
  for (const [key, recent] of state.recent) {
    if (msBetween(recent.at(-1), activity.at(-1)) > HORIZON_MS) state.recent.delete(key);
  }
  return { detections: detector.detections, detector: state };
}

class Detector implements PatternContext {
  readonly thresholds: Thresholds;
  readonly detections: Detection[] = [];
  readonly #state: DetectorState;

  constructor(thresholds: Thresholds, state: DetectorState) {
    this.thresholds = thresholds;
    this.#state = state;
  }

  isResting({ order, seq }: Activity): boolean {
    return this.#state.resting.get(order.id) === seq;
  }

  add(activity: Activity): void {
    const { day, order } = activity;
    const state = this.#state;
    if (day !== state.day) for (const each of [state.recent, state.counts]) each.clear();
    state.day = day;
    switch (activity.type) {
      case 'entered':
        this.#match('burst', activity);
        this.#match('regular-spacing', activity);
        // A copy, because this pattern marks what it has paired.
        this.#match('both-sides', { ...activity }, order.symbol);
        break;
      case 'posted':
        state.resting.set(order.id, activity.seq);
        break;
      case 'finished':
        state.resting.delete(order.id);
        break;
      case 'amended':
        this.#match('cancel-replace', activity);
        break;
      case 'self-trade':
      case 'rejected':
        this.#count(activity.type === 'rejected' ? 'rejects' : 'self-trade', activity);
        break;
      default: {
        activity.type satisfies never;
      }
    }
  }

  #match(kind: PatternKind, activity: Activity, symbol = ''): void {
    if (activity.time === undefined) return;
    const { member, account = null } = activity.order;
    const key = `${kind}\0${member}\0${account ?? ''}\0${symbol}`;
    const recent = this.#state.recent.get(key) ?? [];
    if (recent.push(activity) === 1) this.#state.recent.set(key, recent);
    const episode = PATTERNS[kind](recent, activity, this);
    if (!episode) return;
    this.detections.push({ ...episode, kind, day: activity.day, member, account });
    this.#state.recent.delete(key);
  }

  #count(kind: keyof typeof DAILY_COUNTS, activity: Activity): void {
    const { threshold, summary } = DAILY_COUNTS[kind];
    const { member } = activity.order;
    const count = this.#state.counts.get(kind + member) ?? { total: 0, unshown: [] };
    this.#state.counts.set(kind + member, count);
    count.unshown.push(activity);
    const total = ++count.total;
    if (total < this.thresholds[threshold]) return;
    const episode = { activity: count.unshown.splice(0), total, summary: summary(total) };
    this.detections.push({ ...episode, kind, day: activity.day, member, account: null });
  }
}
