import type { ReactNode } from 'react';
import { ADMINISTRATOR } from '../../app/features/operators/vocabulary.ts';
import { ROLE_NAMES, type Role } from '../../app/runtime/roles.ts';
import { call } from '../api/client.ts';
import { useHasRole, useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Notice } from '../kit/notice.tsx';

const listed = (roles: readonly Role[]): string => roles.map((role) => ROLE_NAMES[role]).join(', ');

/** Asks administrators, on every screen, about another's change to their own roles. */
export function RoleRequests(): ReactNode {
  const { operator } = useStatus();
  const { data = [] } = useQuery('operators.roleRequests', undefined, { enabled: useHasRole(ADMINISTRATOR) });
  return data.map(({ username, name, from, roles }) => {
    const answer = (approves: boolean) => () => call('operators.answerRoles', { username, roles, approves });
    const change = `from ${listed(from)} to ${listed(roles)}`;
    return (
      <Notice key={`${username} ${roles}`}>
        {username === operator.username ? (
          <div className="row">
            <span>Another administrator has yet to approve the change of your roles {change}.</span>
            <Button onPress={answer(false)}>Withdraw</Button>
          </div>
        ) : (
          <div className="row">
            <span>
              {name} asks to change their own roles {change}.
            </span>
            <Button onPress={answer(true)}>Approve</Button>
            <Button onPress={answer(false)}>Decline</Button>
          </div>
        )}
      </Notice>
    );
  });
}
