import { z } from 'zod';
import { VENUES } from '../../replay/filter/vocabulary.ts';
import { action, type Methods } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { holdsAny, type Operator } from '../../runtime/roles.ts';
import { requiredPassage } from '../../runtime/typed-text.ts';
import type { HostContext } from '../../venue/feature.ts';
import { attachEvidence } from '../membership/public.ts';
import { alertText } from './alert-text.ts';
import { type Alerts, alertOf, subjectOf } from './alerts.ts';
import { ALERT_ROLES, EVIDENCE_ROLES, MOST_AT_ONCE } from './vocabulary.ts';

export const alertId = z.object({ id: z.int() });

export const alertIds = z
  .array(z.int())
  .min(1, 'Choose an alert.')
  .max(MOST_AT_ONCE, `One action takes up to ${MOST_AT_ONCE} alerts.`)
  .readonly();

/** One alert, or several. */
const chosen = z.object({ id: z.int(), ids: alertIds }).partial();

const reasoned = chosen.extend({ reason: requiredPassage('the reason', 2_000) });

/** What a person can do with an alert. None of it changes a member's status. */
export function handlingMethods(context: HostContext, alerts: Alerts) {
  const { db, venue, audit, operators, changes } = context;

  /** Changes all of the alerts or none, each with its audit record. `change` gives the record's detail. */
  function audited(
    caller: Operator,
    done: string,
    { id: one, ids = [] }: z.output<typeof chosen>,
    change: (id: number) => Record<string, unknown>,
  ): Promise<void> {
    const all = new Set(one === undefined ? ids : [one, ...ids]);
    if (all.size === 0) throw new Refusal('Choose an alert: give its `id`, or several `ids`.');
    return venue.transact(() => {
      for (const id of all) {
        audit.record({ actor: caller.username, action: `alert.${done}`, subject: subjectOf(id), detail: change(id) });
      }
    });
  }

  return {
    assign: action(
      ALERT_ROLES,
      chosen.extend({ assignee: z.string().max(200).nullable() }),
      ({ assignee, ...which }, caller) =>
        audited(caller, assignee === null ? 'unassigned' : 'assigned', which, (id) => {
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
    dismiss: action(ALERT_ROLES, reasoned, ({ reason, ...which }, caller) =>
      audited(caller, 'dismissed', which, (id) => {
        alerts.change(id, 'open', { state: 'dismissed', outcome: reason });
        return { reason };
      }),
    ),
    reopen: action(ALERT_ROLES, reasoned, ({ reason, ...which }, caller) =>
      audited(caller, 'reopened', which, (id) => {
        alerts.change(id, 'dismissed', { state: 'open', outcome: null });
        return { reason };
      }),
    ),
    addNote: action(
      ALERT_ROLES,
      chosen.extend({ note: requiredPassage('the note', 2_000) }),
      ({ note, ...which }, caller) =>
        audited(caller, 'noted', which, (id) => ({ member: alertOf(db, id).member, note })),
    ),
    attach: action(
      EVIDENCE_ROLES,
      alertId.extend({ venue: z.enum(VENUES).optional() }),
      async ({ id, ...input }, caller) => {
        await audited(caller, 'attached', { id }, () => {
          const alert = alertOf(db, id);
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
