import { formatTime, nanosOf } from '../../app/runtime/time/instant.ts';
import { NONE, timeOfDay } from '../kit/format.ts';

export function clockTime(epochMs: number | null | undefined): string {
  return epochMs == null ? NONE : timeOfDay(formatTime(nanosOf(Math.round(epochMs))), 'seconds');
}

export function formatShare(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** To two units at most: `850 ms`, `12.4 s`, `3 min 05 s`, `2 h 10 min`. */
export function formatDuration(ms: number): string {
  if (ms < 1_000) return `${Math.round(ms)} ms`;
  if (ms < 60_000) return `${Math.floor(ms / 100) / 10} s`;
  const [unitMs, large, small] = ms < 3_600_000 ? [1_000, 'min', 's'] : [60_000, 'h', 'min'];
  const units = Math.floor(ms / unitMs);
  return `${Math.floor(units / 60)} ${large} ${String(units % 60).padStart(2, '0')} ${small}`;
}
