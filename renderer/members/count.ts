import type { Waiting } from '../../app/features/membership/views/waiting.ts';
import { useQuery } from '../api/use-query.ts';
import type { ScreenCount } from '../kit/screen-count.ts';

// A new day, which `system` announces, can make something overdue.
const useWaiting = (): Waiting | undefined =>
  useQuery('membership.waiting', undefined, { topics: ['membership', 'operators', 'system'], restMs: 1_000 }).data;

export function useTaskCount(): ScreenCount {
  return { count: useWaiting()?.tasks ?? 0, noun: 'waiting task' };
}

export function useAppealCount(): ScreenCount {
  return { count: useWaiting()?.appeals ?? 0, noun: 'waiting appeal' };
}
