import { useRef } from 'react';
import type { ResultOf } from '../../app/main/host/api.ts';
import { useQuery } from '../api/use-query.ts';
import type { ScreenCount } from '../kit/screen-count.ts';

export type AlarmView = ResultOf<'health.alarms'>[number];

/** Newest first. They stay while the console is out of reach, since nobody has acknowledged them. */
export function useOpenAlarms(): AlarmView[] {
  const { data } = useQuery('health.alarms');
  const lastKnown = useRef<readonly AlarmView[]>([]);
  lastKnown.current = data ?? lastKnown.current;
  return lastKnown.current.filter((alarm) => !alarm.acknowledged);
}

export function useAlarmCount(): ScreenCount {
  return { count: useOpenAlarms().length, noun: 'open alarm', isUrgent: true };
}
