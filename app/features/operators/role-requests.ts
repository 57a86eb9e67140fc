import { z } from 'zod';
import { action, type Methods, query } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Operator } from '../../runtime/roles.ts';
import { Setting } from '../../store/settings.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { Accounts } from './accounts.ts';
import { roles, username } from './schemas.ts';
import { ADMINISTRATOR } from './vocabulary.ts';

const request = z.object({ username, roles });
/** `from` is what the operator held when they asked. The request lapses if that changes. */
const storedRequests = z.array(request.extend({ from: roles }));

export function hasOtherAdministrator({ operators }: HostContext, me: Operator): boolean {
  return operators.administrators().some((other) => other.username !== me.username);
}

/** An administrator's change to their own roles, which waits for another administrator. */
export function roleRequestMethods(context: HostContext, accounts: Accounts) {
  const { db, venue, changes } = context;
  const setting = new Setting(db, 'operators.roleRequests', storedRequests, []);
  const waiting = () => setting.get().filter((each) => `${accounts.existing(each.username).roles}` === `${each.from}`);
  const waitingBut = (name: string) => waiting().filter((each) => each.username !== name);

  return {
    roleRequests: query(z.void(), () =>
      waiting().map((each) => ({ ...each, name: accounts.existing(each.username).name })),
    ),
    /** The only administrator has nobody to ask, so their change is made at once. */
    requestRoles: action(ADMINISTRATOR, z.object({ roles }), (input, { username }) =>
      venue.transact(() => {
        const me = accounts.existing(username);
        const isWaiting = hasOtherAdministrator(context, me);
        if (isWaiting) {
          setting.set([...waitingBut(username), { username, roles: input.roles, from: [...me.roles] }]);
          accounts.record(username, 'roles-requested', username, { from: me.roles, to: input.roles });
        } else accounts.update({ ...me, roles: input.roles }, username);
        changes.announce('system');
        return { isWaiting };
      }),
    ),
    /** It names the roles, so that nobody approves a request that they have not seen. */
    answerRoles: action(ADMINISTRATOR, request.extend({ approves: z.boolean() }), ({ approves, ...asked }, me) =>
      venue.transact(() => {
        const isOwn = asked.username === me.username;
        if (!waiting().some((each) => each.username === asked.username && `${each.roles}` === `${asked.roles}`)) {
          throw new Refusal('That request has been answered or changed.');
        }
        if (approves && isOwn) throw new Refusal('Another administrator must approve a change to your own roles.');
        setting.set(waitingBut(asked.username));
        const answer = approves ? 'approved' : isOwn ? 'withdrawn' : 'declined';
        accounts.record(me.username, `role-request-${answer}`, asked.username, { roles: asked.roles });
        if (approves) accounts.update({ ...accounts.existing(asked.username), roles: asked.roles }, me.username);
        changes.announce('system');
      }),
    ),
  } satisfies Methods;
}
