import { CONTROL_NAMES, CONTROLS } from '../../app/features/controls/common/vocabulary.ts';
import type { Overview } from '../../app/features/controls/overview.ts';
import { useQuery } from '../api/use-query.ts';

const WEEKDAY = new Intl.DateTimeFormat('en-US', { weekday: 'long', timeZone: 'UTC' });

export function useControls(): Overview | undefined {
  return useQuery('controls.overview', undefined, { topics: ['controls', 'system', 'membership'] }).data;
}

export function namesOff({ settings }: Overview): string[] {
  return CONTROLS.filter((control) => !settings[control]).map((control) => CONTROL_NAMES[control]);
}

/** `at 07:00`, or `at 07:00 on Monday 2026-11-30`. */
export function when(time: string, today: string): string {
  const day = time.slice(0, 10);
  return `at ${time.slice(11, 16)}${day === today ? '' : ` on ${WEEKDAY.format(new Date(day))} ${day}`}`;
}
