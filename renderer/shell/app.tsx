import './shell.css';
import '../kit/theme.ts';
import { Activity, type ReactNode, useLayoutEffect, useRef } from 'react';
import type { ResultOf } from '../../app/main/host/api.ts';
import { openedFiles } from '../api/files.ts';
import { StatusContext } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Notice } from '../kit/notice.tsx';
import { dismissToasts, Toasts } from '../kit/toasts.tsx';
import { Entrance } from './entrance.tsx';
import { HeldScreen } from './held-screen.tsx';
import { Shell } from './shell.tsx';

export function App(): ReactNode {
  const { data, error } = useQuery('system.status');
  // While the console is out of reach the screens stay, with whatever is half typed in them.
  const lastKnown = useRef<ResultOf<'system.status'>>(undefined);
  lastKnown.current = data ?? lastKnown.current;
  const status = lastKnown.current;

  // What one person was told or had chosen is not the next one's.
  useLayoutEffect(() => {
    dismissToasts();
    openedFiles.set([]);
  }, [status?.mode, status?.operator?.username, status?.operator && status.hold]);

  if (!status) return error && <Notice tone="danger">{error}</Notice>;
  return (
    <>
      {status.operator ? (
        <StatusContext value={{ ...status, operator: status.operator }}>
          {/* Hidden and not removed, so that a lock loses no typing. */}
          <Activity mode={status.hold ? 'hidden' : 'visible'}>
            <Shell key={status.mode} />
          </Activity>
          {status.hold && <HeldScreen hold={status.hold} />}
        </StatusContext>
      ) : (
        <Entrance status={status} />
      )}
      <Toasts />
    </>
  );
}
