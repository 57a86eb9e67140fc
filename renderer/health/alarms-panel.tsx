import type { ReactNode } from 'react';
import { ALARM_ROLES } from '../../app/features/health/vocabulary.ts';
import { call } from '../api/client.ts';
import { useStore } from '../api/store.ts';
import { useQuery } from '../api/use-query.ts';
import { RoleButton } from '../kit/button.tsx';
import { Checkbox } from '../kit/fields.tsx';
import { dayAndTime, formatCount } from '../kit/format.ts';
import { Badge, EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import type { AlarmView } from './open-alarms.ts';
import { muted } from './sound.ts';

export function AlarmsPanel(): ReactNode {
  const { data: alarms } = useQuery('health.alarms');
  const isMuted = useStore(muted);
  const open = alarms?.filter((alarm) => !alarm.acknowledged) ?? [];
  const acknowledged = alarms?.filter((alarm) => alarm.acknowledged) ?? [];
  return (
    <Panel
      title="Alarms"
      padded
      actions={
        <>
          <Checkbox label="Sound" checked={!isMuted} onChange={(isOn) => muted.set(!isOn)} />
          <RoleButton
            roles={ALARM_ROLES}
            disabled={open.length === 0}
            onPress={() => call('health.acknowledge', { ids: open.map(({ id }) => id) })}
          >
            Acknowledge all
          </RoleButton>
        </>
      }
    >
      {alarms?.length === 0 ? (
        <EmptyState title="No alarms">An alarm shows on every screen until someone acknowledges it.</EmptyState>
      ) : (
        <ul className="alarms">
          {[...open, ...acknowledged].map((alarm) => (
            <AlarmItem key={alarm.id} alarm={alarm} />
          ))}
        </ul>
      )}
    </Panel>
  );
}

function AlarmItem({ alarm }: { readonly alarm: AlarmView }): ReactNode {
  const { id, text, raisedAt, lastAt, count, lasts, acknowledged } = alarm;
  return (
    <li>
      <div className="row">
        {!acknowledged && <Badge tone="danger">Open</Badge>}
        {lasts && <Badge tone="warning">Still going on</Badge>}
        <small>
          {dayAndTime(raisedAt)}
          {count > 1 && ` · ${formatCount(count)} times, last at ${dayAndTime(lastAt)}`}
          {acknowledged && ` · Acknowledged by ${acknowledged.by} at ${dayAndTime(acknowledged.at)}`}
        </small>
        {!acknowledged && (
          <RoleButton roles={ALARM_ROLES} onPress={() => call('health.acknowledge', { ids: [id] })}>
            Acknowledge
          </RoleButton>
        )}
      </div>
      {text}
    </li>
  );
}
