import { z } from 'zod';
import { VENUES } from '../../replay/filter/vocabulary.ts';
import { action, type Methods } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { holdsAny, type Operator } from '../../runtime/roles.ts';
import { requiredPassage } from '../../runtime/typed-text.ts';
import type { HostContext } from '../../venue/feature.ts';
import { attachEvidence } from '../membership/public.ts';
import { alertText } from './alert-text.ts';
import { type Alerts, subjectOf } from './alerts.ts';
import { ALERT_ROLES, EVIDENCE_ROLES } from './vocabulary.ts';

export const alertId = z.object({ id: z.int() });

const reasoned = alertId.extend({ reason: requiredPassage('the reason', 2_000) });

/** What a person can do with an alert. None of it changes a member's status. */
export function handlingMethods(context: HostContext, alerts: Alerts) {
  const { venue, audit, operators, changes } = context;

  /** Commits a change with its audit record. `change` gives the record's detail. */
  function audited(caller: Operator, done: string, id: number, change: () => Record<string, unknown>): Promise<void> {
    return venue.transact(() =>
      audit.record({ actor: caller.username, action: `alert.${done}`, subject: subjectOf(id), detail: change() }),
    );
  }

  return {
    assign: action(
      ALERT_ROLES,
      alertId.extend({ assignee: z.string().max(200).nullable() }),
      ({ id, assignee }, caller) =>
        audited(caller, assignee === null ? 'unassigned' : 'assigned', id, () => {
          const operator = assignee === null ? undefined : operators.find(assignee);
          if (assignee !== null && !(operator?.enabled && holdsAny(operator, ALERT_ROLES))) {
            throw new Refusal(
              `${assignee} cannot work on alerts. Choose an operator with the Desk, Reviewer or CRO role.`,
            );
          }
          alerts.change(id, 'open', { assignee: operator?.username ?? null });
          return { assignee: operator?.username };
        }),
    ),
    dismiss: action(ALERT_ROLES, reasoned, ({ id, reason }, caller) =>
      audited(caller, 'dismissed', id, () => {
        alerts.change(id, 'open', { state: 'dismissed', outcome: reason });
        return { reason };
      }),
    ),
    reopen: action(ALERT_ROLES, reasoned, ({ id, reason }, caller) =>
      audited(caller, 'reopened', id, () => {
        alerts.change(id, 'dismissed', { state: 'open', outcome: null });
        return { reason };
      }),
    ),
    attach: action(
      EVIDENCE_ROLES,
      alertId.extend({ venue: z.enum(VENUES).optional() }),
      async ({ id, ...input }, caller) => {
        await audited(caller, 'attached', id, () => {
          const alert = alerts.get(id);
          const party = { mpid: alert.member, venue: input.venue ?? alert.venue ?? venue.day.venue };
          const outcome = `Evidence for the disqualification of ${party.mpid} on ${party.venue}.`;
          alerts.change(id, 'open', { state: 'attached', outcome });
          const evidence = { ...party, source: subjectOf(id), summary: alertText(alert) };
          return { ...party, disqualification: attachEvidence(context, caller, evidence) };
        });
        changes.announce('membership');
      },
    ),
  } satisfies Methods;
}
