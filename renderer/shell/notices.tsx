import type { ReactNode } from 'react';
import { useStatus } from '../api/status.ts';
import { MarketNotices } from '../controls/market-notices.tsx';
import { AlarmBar } from '../health/alarm-bar.tsx';
import type { AlarmView } from '../health/open-alarms.ts';
import { Notice } from '../kit/notice.tsx';
import { RoleRequests } from '../settings/role-requests.tsx';
import type { HostState } from './host-state.ts';

interface NoticesProps {
  readonly host: HostState;
  readonly alarms: readonly AlarmView[];
}

/** What every screen must show above itself. */
export function Notices({ host, alarms }: NoticesProps): ReactNode {
  const { banners, hold } = useStatus();
  const [newest] = alarms;
  // The newest alarm stands in for its own banner, whose text is the more current.
  const lasting = banners.find(({ key }) => key === newest?.key);
  return (
    <div className="notices">
      {host === 'stopped' && (
        <Notice tone="danger">
          The console has stopped or cannot be reached, so nothing here is current. If it has stopped, start it again
          and open the address that it prints.
        </Notice>
      )}
      {host === 'silent' && (
        <Notice tone="danger">
          The console is not answering, so nothing here is current. Check its machine and the network.
        </Notice>
      )}
      {newest && <AlarmBar alarm={{ ...newest, text: lasting?.text ?? newest.text }} others={alarms.length - 1} />}
      {banners
        .filter((banner) => banner !== lasting)
        .map(({ key, tone, text }) => (
          <Notice key={key} tone={tone}>
            {text}
          </Notice>
        ))}
      {!hold && <MarketNotices />}
      {!hold && <RoleRequests />}
    </div>
  );
}
