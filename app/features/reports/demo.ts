import type { Day } from '../../runtime/time/instant.ts';
import type { ConsolidatedDay } from './statistics/consolidated.ts';

/** Invented figures on the demo market's own scale, so that Chart 3 and Table 6 have something to show. */
export function madeUpConsolidated(days: readonly Day[]): ConsolidatedDay[] {
  return days.map((day, index) => {
    const wobble = (pace: number): number => 1 + 0.15 * Math.sin(pace * index * index + pace);
    const volume = Math.round(150_000_000 * wobble(1.3));
    return {
      day,
      volume,
      insideSize: (900 * wobble(2.9)).toFixed(0),
      effectiveSpread: (6 * wobble(4.7)).toFixed(2),
      midpointVolume: Math.round(0.12 * volume * wobble(6.1)),
      litVolume: Math.round(0.5 * volume * wobble(7.3)),
      madeUp: true,
    };
  });
}
