import { useQuery } from '../api/use-query.ts';
import type { ScreenCount } from '../kit/screen-count.ts';

export function useAlertCount(): ScreenCount {
  const { data = 0 } = useQuery('surveillance.waiting', undefined, { topics: ['surveillance', 'operators'] });
  return { count: data, noun: 'open alert' };
}
