import { useQuery } from '../api/use-query.ts';
import type { ScreenCount } from '../kit/screen-count.ts';

export function useAlertCount(): ScreenCount {
  // The navigation shows no figure above 99.
  const { data = [] } = useQuery('surveillance.alerts', { state: 'open', offset: 0, limit: 100 });
  return { count: data.length, noun: 'open alert' };
}
