import { type ReactNode, useEffect, useState } from 'react';
import { ROLE_NAMES } from '../../app/runtime/roles.ts';
import { formatTime, nanosOf } from '../../app/runtime/time/instant.ts';
import { RULEBOOKS } from '../../engine/rulebooks.ts';
import { useStatus } from '../api/status.ts';
import { ControlsOff } from '../controls/market-notices.tsx';
import { timeOfDay } from '../kit/format.ts';

export function StatusBar(): ReactNode {
  const { mode, day, operator, nowMs } = useStatus();
  return (
    <footer className="status-bar">
      {mode === 'demo' && <span>Demo market: every member, order and record is made up</span>}
      <span>
        {day.venue} Rule {RULEBOOKS[day.rulebook].rule} · {day.rulebook}
      </span>
      <span>Trading day {day.day}</span>
      <span>{operator.roles.map((role) => ROLE_NAMES[role]).join(', ')}</span>
      <ControlsOff />
      <EasternClock key={nowMs} fromMs={nowMs} />
    </footer>
  );
}

/** Runs on from the console's time, since this machine's may differ. */
function EasternClock({ fromMs }: { readonly fromMs: number }): ReactNode {
  const [offsetMs] = useState(() => fromMs - Date.now());
  const [nowMs, setNowMs] = useState(fromMs);
  useEffect(() => {
    const timer = setTimeout(() => setNowMs(Date.now() + offsetMs), 1_000 - (nowMs % 1_000));
    return () => clearTimeout(timer);
  }, [nowMs, offsetMs]);
  return <time>{timeOfDay(formatTime(nanosOf(nowMs)), 'seconds')} Eastern</time>;
}
