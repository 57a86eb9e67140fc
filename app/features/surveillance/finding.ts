import type { Side } from '../../../engine/commands.ts';
import type { Day } from '../../runtime/time/instant.ts';
import type { VenueName } from '../../store/journal.ts';
import { type AlertKind, type Thresholds, thresholdNamesOf } from './vocabulary.ts';

/** One line of what was seen. */
export interface Evidence {
  readonly text: string;
  /** For the picture: an order's side, or a day's count of orders. Version 1.0 kept neither. */
  readonly side?: Side;
  readonly orders?: number;
  /** Absent for a fact that is not tied to a command. */
  readonly moment?: {
    /** The run's id: in the journal, that of the trading day. */
    readonly session: number;
    readonly seq: number;
    readonly time: string | null;
    readonly order: string;
    readonly symbol: string;
  };
}

/** What surveillance saw, before it is kept as an alert. */
export interface Finding {
  /** Names the thing seen, the same however often and under whatever thresholds it is found. */
  readonly fingerprint: string;
  readonly kind: AlertKind;
  readonly day: Day;
  /** `null` where it concerns the member on every venue. */
  readonly venue: VenueName | null;
  readonly member: string;
  readonly account: string | null;
  readonly summary: string;
  /** How many times the threshold was met. */
  readonly occurrences: number;
  readonly symbols: readonly string[];
  readonly thresholds: Partial<Thresholds>;
  readonly evidence: readonly Evidence[];
}

/** The earliest lines are kept. The journal has the rest. */
export const MOST_EVIDENCE = 200;

export function fingerprintOf(kind: AlertKind, ...parts: (string | number | null)[]): string {
  return JSON.stringify([kind, ...parts]);
}

export function thresholdsFor(kind: AlertKind, thresholds: Thresholds): Partial<Thresholds> {
  return Object.fromEntries(thresholdNamesOf(kind).map((name) => [name, thresholds[name]]));
}
