import type { Day } from '../../../runtime/time/instant.ts';
import type { Application } from '../records/records.ts';
import { nameOf, type View } from '../records/store.ts';
import { DECISION_NAMES, isOpen, REFERRED_KINDS } from '../records/vocabulary.ts';
import { missingFrom } from '../rules/checklist.ts';
import { undelivered } from '../rules/deliveries.ts';
import { evidenceCount } from '../rules/disqualifications.ts';
import { pendingReferralOf } from '../rules/referrals.ts';
import { obligations } from '../rules/representations.ts';
import { pendingAppeals, unappealed } from './queue.ts';

const URGENCIES = ['overdue', 'to-do', 'due-soon', 'waiting'] as const;

export interface Task {
  /** With `id`, the record that it is about. */
  readonly about:
    | 'application'
    | 'appeal'
    | 'decision'
    | 'disqualification'
    | 'customer'
    | 'finding'
    | 'alert'
    | 'notice'
    | 'letter'
    | 'records-letter'
    | 'referral'
    | 'records-request';
  readonly id: number;
  readonly mpid: string;
  readonly urgency: (typeof URGENCIES)[number];
  readonly text: string;
  /** When it is due, or else when it arose. */
  readonly day: Day;
  readonly assignee?: string;
}

/** Everything open, across all members: overdue first, then by date. */
export function tasks(view: View, sections: readonly { tasks(): Task[] }[] = []): Task[] {
  const rank = ({ urgency }: Task): number => URGENCIES.indexOf(urgency);
  return [
    applicationTasks,
    appealTasks,
    appealWindows,
    draftTasks,
    representationTasks,
    findingTasks,
    deliveryTasks,
    referralTasks,
    recordsRequestTasks,
  ]
    .flatMap((list) => list(view))
    .concat(sections.flatMap((section) => section.tasks()).filter(({ mpid }) => view.records.members.last({ mpid })))
    .sort((a, b) => rank(a) - rank(b) || a.day.localeCompare(b.day));
}

function applicationTasks(view: View): Task[] {
  const stateOf = (application: Application): string => {
    if (application.status === 'waiting') return 'awaits an answer';
    const { length } = missingFrom(view, application);
    return length === 0 ? 'is ready to decide' : `lacks ${length} of its items`;
  };
  return view.records.applications
    .all()
    .filter((application) => isOpen(application) && !pendingReferralOf(view, application))
    .map((application) => ({
      about: 'application',
      id: application.id,
      mpid: application.mpid,
      urgency: application.status === 'waiting' ? 'waiting' : 'to-do',
      text: `${application.venue} application ${stateOf(application)}`,
      day: application.receivedOn,
      assignee: application.assignee ? nameOf(view, application.assignee) : undefined,
    }));
}

function appealTasks(view: View): Task[] {
  return pendingAppeals(view).map(({ id, mpid, venue, dueOn, isOverdue, isReady, votes }) => ({
    about: 'appeal',
    id,
    mpid,
    urgency: isOverdue ? 'overdue' : 'waiting',
    text: `${venue} appeal ${isReady ? 'is before the Panel' : 'needs a Panel'}${votes.length > 0 ? `, ${votes.length} of 3 votes in` : ''}`,
    day: dueOn,
  }));
}

function appealWindows(view: View): Task[] {
  return unappealed(view)
    .filter(({ deadline }) => deadline >= view.today)
    .map(({ id, mpid, venue, kind, deadline }) => ({
      about: 'decision',
      id,
      mpid,
      urgency: 'waiting',
      text: `${venue} ${kind} may be appealed`,
      day: deadline,
    }));
}

function draftTasks(view: View): Task[] {
  return view.records.disqualifications.all({ status: 'draft' }).map((draft) => ({
    about: 'disqualification',
    id: draft.id,
    mpid: draft.mpid,
    urgency: 'to-do',
    text: `${draft.venue} disqualification in draft${evidenceCount(view, draft) > 0 ? '' : ', no evidence yet'}`,
    day: draft.openedOn,
  }));
}

function representationTasks(view: View): Task[] {
  return obligations(view)
    .filter(({ state }) => state === 'due' || state === 'overdue')
    .map(({ id, mpid, name, state, dueOn }) => ({
      about: 'customer',
      id,
      mpid,
      urgency: state === 'due' ? 'due-soon' : 'overdue',
      text: `Representation from ${name}`,
      day: dueOn,
    }));
}

function findingTasks({ records }: View): Task[] {
  return records.findings.all({ result: 'deficient', resolvedOn: null }).map(({ id, mpid, examinedOn }) => ({
    about: 'finding',
    id,
    mpid,
    urgency: 'to-do',
    text: 'Examination finding is unresolved',
    day: examinedOn,
  }));
}

const ISSUED_UNDER: Readonly<Record<string, Task['about']>> = {
  application: 'letter',
  'records-request': 'records-letter',
};

/** Deadlines run from a notice's date, so it is due on that day. */
function deliveryTasks(view: View): Task[] {
  return undelivered(view).map(({ id, mpid, matter, name, time }) => ({
    about: ISSUED_UNDER[matter.replace(/:.*/, '')] ?? 'notice',
    id,
    mpid,
    urgency: time.slice(0, 10) < view.today ? 'overdue' : 'to-do',
    text: `Deliver ${name.replace(/\.pdf$/, '')}`,
    day: time.slice(0, 10),
  }));
}

function referralTasks({ records }: View): Task[] {
  return records.referrals.all({ status: 'pending' }).map(({ id, mpid, venue, step, time }) => ({
    about: 'referral',
    id,
    mpid,
    urgency: 'to-do',
    text: `${venue} ${DECISION_NAMES[REFERRED_KINDS[step]].toLowerCase()} needs a second approval`,
    day: time.slice(0, 10),
  }));
}

function recordsRequestTasks({ records, today }: View): Task[] {
  return records.recordsRequests.all({ findingId: null }).map(({ id, mpid, venue, dueOn, repliedOn }) => {
    const unanswered = dueOn < today ? 'overdue' : 'waiting';
    return {
      about: 'records-request',
      id,
      mpid,
      urgency: repliedOn ? 'to-do' : unanswered,
      text: `${venue} records of principal orders ${repliedOn ? 'need a finding' : 'are awaited'}`,
      day: dueOn,
    };
  });
}
