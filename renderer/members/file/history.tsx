import type { ReactNode } from 'react';
import { useQuery } from '../../api/use-query.ts';
import { dayAndTime } from '../../kit/format.ts';
import { useNameOf } from '../common/people.tsx';

/** For tying records together, which the Audit trail screen shows. A reader here has no use for them. */
const BOOKKEEPING = ['mpid', 'kind', 'matter', 'document', 'decision', 'size', 'sha256', 'issuer'];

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
            <td className="who">{nameOf(actor, time)}</td>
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
      .filter(([name, value]) => !BOOKKEEPING.includes(name) && value !== null && value !== '')
      .map(([name, value]) => `${name.replace(/[A-Z]/g, ' $&').toLowerCase()}: ${inWords(value)}`)
      .join(' · ');
  } catch {
    return detail;
  }
}

function inWords(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.map(inWords).join('; ') || 'none';
  if (typeof value !== 'object' || value === null) return String(value);
  if ('from' in value && 'to' in value) return `from “${inWords(value.from)}” to “${inWords(value.to)}”`;
  return Object.values(value).filter(Boolean).join(', ');
}
