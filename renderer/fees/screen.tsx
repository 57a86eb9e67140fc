import type { ReactNode } from 'react';
import { SchedulesPanel } from './schedules.tsx';
import { Statements } from './statements.tsx';
import './fees.css';

export function FeesScreen(): ReactNode {
  return (
    <div className="screen fees">
      <Statements />
      <SchedulesPanel />
    </div>
  );
}
