import type { ReactNode } from 'react';
import { useQuery } from '../../api/use-query.ts';
import { dayAndTime } from '../../kit/format.ts';
import { useNameOf } from '../people.tsx';

/** The member's part of the audit trail, newest first. */
export function History({ mpid }: { readonly mpid: string }): ReactNode {
  const { data: records } = useQuery('records.about', { subject: `member:${mpid}` });
  const nameOf = useNameOf();
  return (
    <table className="table history" aria-label="History">
      <thead>
        <tr>
          <th className="number">Record</th>
          <th>When (Eastern)</th>
          <th>Who</th>
          <th>What</th>
        </tr>
      </thead>
      <tbody>
        {records?.toReversed().map(({ seq, time, actor, action, detail }) => (
          <tr key={seq}>
            <td className="number">{seq}</td>
            <td className="filed">{dayAndTime(time)}</td>
            <td>{nameOf(actor)}</td>
            <td>
              {action.replace(/[.-]/g, ' ').replace(/^rmo|^./, (start) => start.toUpperCase())}
              <small className="typed particulars">{describe(detail)}</small>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** An altered record may not be JSON, and is then shown as it is. */
function describe(detail: string): string {
  try {
    return Object.entries(JSON.parse(detail))
      .filter(([, value]) => value !== null && value !== '')
      .map(([name, value]) => `${name}: ${typeof value === 'string' ? value : JSON.stringify(value)}`)
      .join(' · ');
  } catch {
    return detail;
  }
}
