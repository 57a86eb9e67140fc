import { longDay } from '../../../runtime/calendar/days.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { Letterhead } from '../records/settings.ts';
import type { View } from '../records/store.ts';
import { DECISION_NAMES, type DecisionKind, nameAndTitle, outcomeText } from '../records/vocabulary.ts';
import type { Proposal, Terms } from '../rules/decisions.ts';
import { memberOf } from '../rules/members.ts';
import {
  addressOf,
  EXCHANGES,
  type Fact,
  letterheadOf,
  type Notice,
  type Section,
  type Signature,
  waysToSend,
} from './notice.ts';

type Cite = (paragraph: string) => string;

const AUTHORITY: Readonly<Record<DecisionKind, string>> = {
  approval: '(b)(3)',
  amendment: '(b)',
  disapproval: '(b)(3)',
  disqualification: '(c)(2)',
  withdrawal: '(b)(5)',
  ruling: '(d)(4)',
  'carry-over': '(b)',
};

export function wordNotice(view: View, proposal: Proposal, caller: Operator): Notice {
  const { terms, outcome } = proposal;
  const { mpid, venue, kind, reasons, issuedOn, appealBy, reapplyFrom } = terms;
  const { cite } = EXCHANGES[venue];
  const letterhead = letterheadOf(view, venue);
  const reference = `${venue}-${mpid}-${view.records.decisions.all({ mpid, venue }).length + 1}`;
  const particulars: Fact[] = [
    ['Issued', longDay(issuedOn)],
    ['Reference', reference],
    ...addressOf(memberOf(view, mpid)),
    ['Under', `${cite(AUTHORITY[kind])}, Retail Member Organizations`],
    ['Appeal by', appealBy ? longDay(appealBy) : ''],
    ['Reapply from', reapplyFrom ? longDay(reapplyFrom) : ''],
  ];
  const sections: Section[] = [
    ['Decision', outcome.join(' '), statusOf(terms)],
    [kind === 'disqualification' ? 'Grounds' : 'Reasons', reasons],
    ...votingOf(view, proposal),
    ['How to appeal', ...appealOf(terms, letterhead, reference, cite)],
    ['Reapplication', reapplicationOf(terms, cite)],
    ['Continuing duties', ...dutiesOf(terms, cite)],
    ['Final action', kind === 'ruling' ? `Under ${cite('(d)(4)')} this decision is the Exchange's final action.` : ''],
  ];
  return {
    mpid,
    venue,
    reference,
    letterhead,
    title: `Notice of ${kind === 'ruling' ? DECISION_NAMES.ruling : DECISION_NAMES[kind].toLowerCase()}`,
    particulars: particulars.filter(([, value]) => value),
    sections: sections.filter(([, text]) => text),
    signatures: signaturesOf(view, proposal, caller),
  };
}

/** A notice is signed only by those who acted. */
function signaturesOf({ people }: View, { votes, referred }: Proposal, caller: Operator): Signature[] {
  const signature = (capacity: string, { username }: Operator): Signature => ({ capacity, ...people.now(username) });
  if (votes) return [signature('For the RPI Panel, its chair', caller)];
  if (referred) return [signature('Decided by', referred.author), signature('Approved by', caller)];
  return [signature('Decided by', caller)];
}

function votingOf({ people }: View, { votes }: Proposal): Section[] {
  if (!votes) return [];
  if (votes.length === 0) return [['Votes', 'No votes were taken. The chair recorded this decision for the Panel.']];
  const dissent = votes.find(({ isDissent }) => isDissent);
  const lines = votes.map(
    (vote, seat) =>
      `${nameAndTitle(people.at(vote.author, vote.time))}${seat === 0 ? ' (chair)' : ''}: to ${outcomeText(vote)}.`,
  );
  const counted: Section = [
    'Votes',
    `The Panel decided ${dissent ? 'by two votes to one' : 'unanimously'}.`,
    lines.join('\n'),
  ];
  return dissent
    ? [counted, [`Dissent of ${people.at(dissent.author, dissent.time).name}`, dissent.reasons]]
    : [counted];
}

function statusOf({ venue, status, principal }: Terms): string {
  if (status !== 'approved') {
    return `The member is not a Retail Member Organization on ${venue}, and its Retail Orders there will be rejected.`;
  }
  return (
    `The member is a Retail Member Organization on ${venue} and may enter Retail Orders there. ` +
    `It is ${principal ? '' : 'not '}cleared to enter them as principal.`
  );
}

function appealOf({ appealBy }: Terms, letterhead: Letterhead, reference: string, cite: Cite): string[] {
  if (!appealBy) return [];
  const { name, address, email, appealAddress, appealEmail, appealHour } = letterhead;
  const ways = waysToSend(`the Chief Regulatory Officer, ${name}`, appealAddress || address, appealEmail || email);
  return [
    `Under ${cite('(d)(1)')} the member may ask the RPI Panel to review this decision, within five business days ` +
      `after this notice is issued. The Exchange must receive the request by ${hourText(appealHour)} Eastern time on ` +
      `${longDay(appealBy)} (${appealBy}). The decision stays in effect during an appeal.`,
    `Make the request in writing, quote ${reference}, and give the grounds with anything that the Panel should ` +
      `read. Send it ${ways}.`,
  ];
}

function hourText(clockTime: string): string {
  const hour = Number(clockTime.slice(0, 2));
  return `${hour % 12 || 12}${clockTime.slice(2)} ${hour < 12 ? 'a.m.' : 'p.m.'}`;
}

function reapplicationOf({ status, reapplyFrom }: Terms, cite: Cite): string {
  if (!reapplyFrom) return '';
  return (
    `Under ${cite(status === 'disqualified' ? '(c)(3)' : '(b)(4)')} the member may apply again. The Exchange will ` +
    `take an application that it receives on or after ${longDay(reapplyFrom)} (${reapplyFrom}).`
  );
}

function dutiesOf({ status, principal }: Terms, cite: Cite): string[] {
  if (status !== 'approved') return [];
  const asPrincipal =
    'Its policies must also be reasonably designed to keep its principal orders within the conditions of the Rule, ' +
    'and to let it produce, on request, the records that show this.';
  return [
    `${cite('(b)(6)')} requires the member to keep written policies on due diligence before it enters a Retail Order, ` +
      'and on monitoring the orders that it has entered.',
    'If it routes Retail Orders for another broker-dealer, it must supervise that customer: obtain a written ' +
      'representation from it each year, and monitor whether its orders still qualify as Retail Orders.',
    ...(principal ? [asPrincipal] : []),
    'The member may give up its status at any time by written notice.',
  ];
}
