import { useEffect, useState } from 'react';
import { call } from '../api/client.ts';
import { connected } from '../api/socket-bridge.ts';
import { useStore } from '../api/store.ts';

const ASK_MS = 2_000;
const PATIENCE_MS = 4_000;

export type HostState = 'answering' | 'silent' | 'stopped';

/** A host that hangs, or a network that drops, closes no socket. Only a question that gets no answer shows it. */
export function useHostState(): HostState {
  const isConnected = useStore(connected);
  const [isSilent, setSilent] = useState(false);
  useEffect(() => {
    let deadline: ReturnType<typeof setTimeout> | undefined;
    const asking = setInterval(async () => {
      if (deadline !== undefined) return;
      deadline = setTimeout(() => setSilent(true), PATIENCE_MS);
      await call('system.status').catch(() => undefined);
      clearTimeout(deadline);
      deadline = undefined;
      setSilent(false);
    }, ASK_MS);
    return () => {
      clearInterval(asking);
      clearTimeout(deadline);
    };
  }, []);
  if (!isConnected) return 'stopped';
  return isSilent ? 'silent' : 'answering';
}
