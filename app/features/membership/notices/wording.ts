import { longDay } from '../../../runtime/calendar/days.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { Member } from '../records/records.ts';
import { nameOf, type View } from '../records/store.ts';
import { DECISION_NAMES, type DecisionKind, fullName, type VenueName } from '../records/vocabulary.ts';
import type { Proposal, Terms } from '../rules/decisions.ts';
import { memberOf } from '../rules/members.ts';

type Fact = readonly [label: string, value: string];
type Section = readonly [heading: string, ...paragraphs: string[]];

/** Everything that a notice says. */
export interface Notice {
  /** Such as `BYX-RETL-2`, for the second decision on RETL at BYX. */
  readonly reference: string;
  readonly exchange: string;
  readonly title: string;
  readonly particulars: readonly Fact[];
  readonly sections: readonly Section[];
}

/** NYSE's rule is cited whole, since its paragraphs are not lettered as Cboe's are. */
const EXCHANGES: Readonly<Record<VenueName, { name: string; cite(paragraph: string): string }>> = {
  BYX: { name: 'Cboe BYX Exchange, Inc.', cite: (paragraph) => `Rule 11.24${paragraph}` },
  EDGX: { name: 'Cboe EDGX Exchange, Inc.', cite: (paragraph) => `Rule 11.21${paragraph}` },
  NYSE: { name: 'New York Stock Exchange LLC', cite: () => 'Rule 107C' },
};

const AUTHORITY: Readonly<Record<DecisionKind, string>> = {
  approval: '(b)(3)',
  amendment: '(b)',
  disapproval: '(b)(3)',
  disqualification: '(c)(2)',
  withdrawal: '(b)(5)',
  ruling: '(d)(4)',
};

export function wordNotice(view: View, { terms, outcome, panel }: Proposal, caller: Operator): Notice {
  const { mpid, venue, kind, reasons, issuedOn, appealBy, reapplyFrom } = terms;
  const { name: exchange, cite } = EXCHANGES[venue];
  const reference = `${venue}-${mpid}-${view.records.decisions.all({ mpid, venue }).length + 1}`;
  const signers = panel?.map((username, seat) => `${nameOf(view, username)} (${seat === 0 ? 'chair' : 'officer'})`);
  const particulars: Fact[] = [
    ['Issued', longDay(issuedOn)],
    ['Reference', reference],
    ...addressOf(memberOf(view, mpid)),
    ['Under', `${cite(AUTHORITY[kind])}, Retail Member Organizations`],
    ['Decided by', signers?.join('\n') ?? caller.name],
    ['Appeal by', appealBy ? longDay(appealBy) : ''],
    ['Reapply from', reapplyFrom ? longDay(reapplyFrom) : ''],
  ];
  const sections: Section[] = [
    ['Decision', outcome.join(' '), statusOf(terms)],
    [kind === 'disqualification' ? 'Grounds' : 'Reasons', reasons],
    ...consequencesOf(terms, cite),
  ];
  return {
    reference,
    exchange,
    title: `Notice of ${kind === 'ruling' ? DECISION_NAMES.ruling : DECISION_NAMES[kind].toLowerCase()}`,
    particulars: particulars.filter(([, value]) => value),
    sections: sections.filter(([, text]) => text),
  };
}

function addressOf(member: Member): Fact[] {
  const [contact] = member.contacts;
  return [
    ['Member', [fullName(member), member.address].filter(Boolean).join('\n')],
    ['MPID and CRD number', `${member.mpid}, CRD ${member.crd}`],
    ['Attention', [contact?.name, contact?.title].filter(Boolean).join(', ')],
  ];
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

function consequencesOf(terms: Terms, cite: (paragraph: string) => string): Section[] {
  const { kind, status, appealBy, reapplyFrom } = terms;
  const appeal =
    appealBy &&
    `Under ${cite('(d)(1)')} the member may ask the RPI Panel to review this decision, within five business days ` +
      `after this notice is issued. The Exchange must receive the request by ${longDay(appealBy)} (${appealBy}), ` +
      'Eastern time. The decision stays in effect during an appeal.';
  const reapplication =
    reapplyFrom &&
    `Under ${cite(status === 'disqualified' ? '(c)(3)' : '(b)(4)')} the member may apply again. The Exchange will ` +
      `take an application that it receives on or after ${longDay(reapplyFrom)} (${reapplyFrom}).`;
  const duties =
    status === 'approved' &&
    `${cite('(b)(6)')} requires the member to keep written policies on due diligence and monitoring, and to obtain ` +
      'a written representation each year from every broker-dealer customer whose orders it designates as Retail ' +
      'Orders. It may give up its status at any time by written notice.';
  const finality = kind === 'ruling' && `Under ${cite('(d)(4)')} this decision is the Exchange's final action.`;
  return [
    ['Appeal', appeal || ''],
    ['Reapplication', reapplication || ''],
    ['Continuing duties', duties || ''],
    ['Final action', finality || ''],
  ];
}
