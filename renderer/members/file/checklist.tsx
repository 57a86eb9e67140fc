import type { ReactNode } from 'react';
import type { Requirement } from '../../../app/features/membership/rules/checklist.ts';
import { Badge } from '../../kit/notice.tsx';

interface Props {
  readonly requirements: readonly Requirement[];
  /** Follows the count of what is missing. */
  readonly consequence: string;
  readonly actionOf: (requirement: Requirement) => ReactNode;
}

export function Checklist({ requirements, consequence, actionOf }: Props): ReactNode {
  const missing = requirements.filter(({ isMet }) => !isMet).length;
  return (
    <table className="table checklist">
      <caption>Checklist: {missing === 0 ? 'complete' : `${missing} missing, ${consequence}`}</caption>
      <tbody>
        {requirements.map((requirement) => (
          <tr key={requirement.title}>
            <td>{requirement.isMet ? <Badge tone="good">On file</Badge> : <Badge tone="warning">Missing</Badge>}</td>
            <th scope="row">
              {requirement.title} <small>{requirement.paragraph}</small>
            </th>
            <td className="number">{actionOf(requirement)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
