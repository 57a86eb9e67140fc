import './shell.css';
import '../kit/theme.ts';
import { type ReactNode, useRef } from 'react';
import type { Status } from '../../app/features/system/feature.ts';
import { StatusContext } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Notice } from '../kit/notice.tsx';
import { Toasts } from '../kit/toasts.tsx';
import { Entrance } from './entrance.tsx';
import { Shell } from './shell.tsx';

export function App(): ReactNode {
  const { data, error } = useQuery('system.status');
  // While the console is out of reach the screens stay, with whatever is half typed in them.
  const lastKnown = useRef<Status>(undefined);
  lastKnown.current = data ?? lastKnown.current;
  const status = lastKnown.current;

  if (!status) return error && <Notice tone="danger">{error}</Notice>;
  const { operator } = status;
  return (
    <>
      {operator ? (
        <StatusContext value={{ ...status, operator }}>
          <Shell key={status.mode} />
        </StatusContext>
      ) : (
        <Entrance status={status} />
      )}
      <Toasts />
    </>
  );
}
