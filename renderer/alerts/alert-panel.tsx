import type { ReactNode } from 'react';
import type { Alert, Note } from '../../app/features/surveillance/alerts.ts';
import {
  ALERT_NAMES,
  type AlertState,
  THRESHOLDS,
  thresholdNamesOf,
} from '../../app/features/surveillance/vocabulary.ts';
import { useQuery } from '../api/use-query.ts';
import { dayAndTime, formatCount, plural } from '../kit/format.ts';
import { Badge, EmptyState, Notice, type Tone } from '../kit/notice.tsx';
import { Facts, Panel, Scroller } from '../kit/panel.tsx';
import { hrefOf } from '../kit/route.ts';
import { Tabs } from '../kit/tabs.tsx';
import { AlertActions } from './actions.tsx';
import { EvidenceGrid, useTimeTravel } from './evidence.tsx';
import { Pattern } from './pattern.tsx';
import { SeverityBadge } from './severity.tsx';

export const STATE_NAMES: Readonly<Record<AlertState, string>> = {
  open: 'Open',
  dismissed: 'Dismissed',
  attached: 'Attached',
};

const TONES: Readonly<Record<AlertState, Tone>> = { open: 'warning', dismissed: 'neutral', attached: 'special' };

export function AlertPanel({ id }: { readonly id: number }): ReactNode {
  const { data: alert, error } = useQuery('surveillance.alert', { id });
  if (alert) return <AlertDetail alert={alert} />;
  return (
    <Panel title={`Alert ${id}`} padded>
      {error && <Notice tone="danger">{error}</Notice>}
    </Panel>
  );
}

function AlertDetail({ alert }: { readonly alert: Alert & { readonly notes: readonly Note[] } }): ReactNode {
  const { id, kind, state, member, account, venue, files, outcome, occurrences, notes } = alert;
  const travel = useTimeTravel(alert);
  const limits = thresholdNamesOf(kind).map(
    (name) => `${THRESHOLDS[name].label}: ${formatCount(alert.thresholds[name])}`,
  );
  const memberFile = hrefOf('members', { member, tab: state === 'attached' ? 'disqualification' : 'alerts' });
  return (
    <Panel
      title={`Alert ${id}: ${ALERT_NAMES[kind]}`}
      actions={
        <>
          <SeverityBadge value={alert.severity} />
          <Badge tone={TONES[state]}>{STATE_NAMES[state]}</Badge>
        </>
      }
    >
      <div className="alert-facts">
        <Scroller>
          <p className="typed">{alert.summary}</p>
          <Facts
            facts={[
              [
                'Member',
                <a key="member" href={memberFile}>
                  {member}
                </a>,
              ],
              ['Account', account ?? undefined],
              [
                'Seen',
                `${alert.day}${venue ? ` on ${venue}` : ''}${occurrences > 1 ? `, ${plural(occurrences, 'time')}` : ''}`,
              ],
              ['In the files', files?.files.map(({ name }) => name).join(', ')],
              ['Threshold', limits.join('; ')],
              ['Assigned to', alert.assignee ?? undefined],
              [
                state === 'dismissed' ? 'Reason' : 'Outcome',
                outcome ? (
                  <span key="outcome" className="typed">
                    {outcome}
                  </span>
                ) : undefined,
              ],
            ]}
          />
        </Scroller>
        <AlertActions alert={alert} travel={travel} />
      </div>
      <Tabs
        label="About the alert"
        tabs={[
          {
            id: 'evidence',
            title: 'Evidence',
            content: (
              <>
                <Pattern alert={alert} />
                <EvidenceGrid evidence={alert.evidence} travel={travel} />
              </>
            ),
          },
          {
            id: 'notes',
            title: notes.length > 0 ? `Notes (${notes.length})` : 'Notes',
            content: <Notes notes={notes} />,
          },
          { id: 'history', title: 'History', content: <History id={id} /> },
        ]}
      />
    </Panel>
  );
}

function Notes({ notes }: { readonly notes: readonly Note[] }): ReactNode {
  if (notes.length === 0)
    return <EmptyState title="No notes">Choose Add note to record what you found out.</EmptyState>;
  return (
    <Scroller>
      {notes.toReversed().map(({ seq, time, author, text }) => (
        <div key={seq}>
          <small>
            {dayAndTime(time)} · {author}
          </small>
          <p className="typed">{text}</p>
        </div>
      ))}
    </Scroller>
  );
}

function History({ id }: { readonly id: number }): ReactNode {
  const records = useQuery('records.about', { subject: `alert:${id}` }).data ?? [];
  return (
    <Scroller>
      <table className="table">
        <thead>
          <tr>
            <th>When (Eastern)</th>
            <th>Who</th>
            <th>What</th>
          </tr>
        </thead>
        <tbody>
          {records.map(({ seq, time, actor, action, detail }) => {
            const { assignee, reason, note } = JSON.parse(detail);
            return (
              <tr key={seq}>
                <td>{dayAndTime(time)}</td>
                <td>{actor}</td>
                <td className="typed">
                  {[action.replace('alert.', ''), assignee, reason, note].filter(Boolean).join(': ')}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </Scroller>
  );
}
