import type { ReactNode } from 'react';
import { useQuery } from '../api/use-query.ts';
import { Notice } from '../kit/notice.tsx';
import { AlarmsPanel } from './alarms-panel.tsx';
import { Charts } from './charts.tsx';
import './health.css';
import { LinksPanel } from './links-panel.tsx';
import { MachinePanel } from './machine-panel.tsx';

export function HealthScreen(): ReactNode {
  const { data: overview, error } = useQuery('health.overview');
  if (!overview) return error && <Notice tone="danger">{error}</Notice>;
  return (
    <div className="screen health">
      <Charts samples={overview.samples} />
      <AlarmsPanel />
      <LinksPanel links={overview.links} />
      <MachinePanel overview={overview} />
    </div>
  );
}
