import type { ReactNode } from 'react';
import { ALERT_NAMES } from '../../app/features/surveillance/vocabulary.ts';
import { useQuery } from '../api/use-query.ts';
import { EmptyState, Notice } from '../kit/notice.tsx';
import { hrefOf } from '../kit/route.ts';
import { STATE_NAMES } from './alert-panel.tsx';
import { SeverityBadge } from './severity.tsx';

const MOST_LISTED = 100;

/** A member's latest alerts, for its file. */
export function MemberAlerts({ member }: { readonly member: string }): ReactNode {
  const { data: alerts, error } = useQuery('surveillance.alerts', { filter: { member }, limit: MOST_LISTED + 1 });
  if (!alerts) return error && <Notice tone="danger">{error}</Notice>;
  if (alerts.length === 0) return <EmptyState title="No alerts">Surveillance has raised none on {member}.</EmptyState>;
  return (
    <>
      <table className="table member-alerts" aria-label={`Alerts on ${member}`}>
        <thead>
          <tr>
            <th>Day</th>
            <th>Severity</th>
            <th>Alert</th>
            <th>State</th>
          </tr>
        </thead>
        <tbody>
          {alerts.slice(0, MOST_LISTED).map(({ id, day, severity, kind, summary, state }) => (
            <tr key={id}>
              <td>{day}</td>
              <td>
                <SeverityBadge value={severity} />
              </td>
              <td className="typed">
                <a href={hrefOf('alerts', { member, state: 'all', alert: id })}>
                  {id}: {ALERT_NAMES[kind]}
                </a>
                <br />
                {summary}
              </td>
              <td>{STATE_NAMES[state]}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {alerts.length > MOST_LISTED && (
        <p>
          These are the latest {MOST_LISTED}. <a href={hrefOf('alerts', { member, state: 'all' })}>See them all</a>.
        </p>
      )}
    </>
  );
}
