import type { ReactNode } from 'react';
import { ALARM_ROLES } from '../../app/features/health/vocabulary.ts';
import { call } from '../api/client.ts';
import { RoleButton } from '../kit/button.tsx';
import { timeOfDay } from '../kit/format.ts';
import { hrefOf } from '../kit/route.ts';
import './health.css';
import type { AlarmView } from './open-alarms.ts';
import { useAlarmSound } from './sound.ts';

/** The newest open alarm, above every screen. */
export function AlarmBar({ alarm, others }: { readonly alarm: AlarmView; readonly others: number }): ReactNode {
  useAlarmSound(alarm.id);
  return (
    <div className="alarm-bar" role="alert">
      <strong>ALARM</strong>
      <time>{timeOfDay(alarm.lastAt, 'seconds')}</time>
      <span title={alarm.text}>{alarm.text}</span>
      {others > 0 && <a href={hrefOf('health')}>{others} more</a>}
      <RoleButton
        roles={ALARM_ROLES}
        // The second click of a double click would land on the next alarm, unread.
        onClickCapture={(event) => event.detail > 1 && event.stopPropagation()}
        onPress={() => call('health.acknowledge', { ids: [alarm.id] })}
      >
        Acknowledge
      </RoleButton>
    </div>
  );
}
