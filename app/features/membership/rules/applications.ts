import { Refusal } from '../../../runtime/refusal.ts';
import { holdsAny } from '../../../runtime/roles.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Application, Note, Particulars, Party } from '../records/records.ts';
import { assertNotFuture, subjectOf, type View, type WriteScope } from '../records/store.ts';
import { type ApplicationStatus, ATTESTATIONS, type DocumentKind, isOpen, MAY } from '../records/vocabulary.ts';
import { type FirmReason, firmNote } from './firm.ts';
import { memberOf, standingOf } from './members.ts';
import { lapseReferral } from './referrals.ts';

export interface Remark {
  readonly id: number;
  readonly text: string;
}

export function openApplicationOf({ records }: View, { mpid, venue }: Party): Application | undefined {
  return records.applications.all({ mpid, venue }).find(isOpen);
}

/** The application, which must still be undecided. */
export function undecided({ records }: View, id: number): Application {
  const application = records.applications.get(id);
  if (!isOpen(application)) throw new Refusal(`Application ${id} is already ${application.status}.`);
  return application;
}

/** 11.24(b)(2). A reapplication is judged by the day it was received, 11.24(b)(4) and (c)(3). */
export function apply(scope: WriteScope, input: Omit<Application, 'id' | 'status' | 'assignee'> & FirmReason): number {
  const { firmReason, ...form } = input;
  const { mpid, venue, receivedOn } = form;
  memberOf(scope, mpid);
  assertNotFuture(scope, receivedOn, 'The application cannot have been received');
  const standing = standingOf(scope, form);
  if (standing?.status === 'approved') throw new Refusal(`${mpid} is already an RMO on ${venue}.`);
  if (openApplicationOf(scope, form)) throw new Refusal(`${mpid} already has an open application on ${venue}.`);
  const earliest = standing && (standing.reapplyFrom ?? withdrawnOn(scope, form));
  if (earliest && receivedOn < earliest) {
    throw new Refusal(
      `Too early: ${mpid} may reapply on ${venue} from ${earliest}, and this application was received on ${receivedOn}.`,
    );
  }
  const note = firmNote(scope, form, { firmReason });
  const application = scope.records.applications.insert({ ...form, status: 'in-review', assignee: null });
  const { id } = application;
  scope.audit(subjectOf(form), 'application.received', { application: id, venue, basis: form.basis, receivedOn });
  if (note) addNote(scope, application, 'firm', note);
  return id;
}

function withdrawnOn({ records }: View, { mpid, venue }: Party): string | undefined {
  return records.decisions.all({ mpid, venue, status: 'withdrawn' }).findLast(({ kind }) => kind !== 'ruling')
    ?.issuedOn;
}

export function amendApplication(scope: WriteScope, input: Pick<Application, 'id' | 'basis' | 'description'>): void {
  const { id, ...changes } = input;
  const application = undecided(scope, id);
  scope.records.applications.update(id, changes);
  scope.audit(subjectOf(application), 'application.amended', { application: id, ...changes });
}

export function attach(scope: WriteScope, input: WithFiles & Particulars & { id: number; kind: DocumentKind }): void {
  const { id, kind, files, ...particulars } = input;
  const { mpid } = undecided(scope, id);
  assertSignable(scope, particulars);
  fileDocuments(scope, files, { mpid, matter: `application:${id}`, kind, particulars });
}

function assertSignable(view: View, { signedOn, wording }: Particulars): void {
  if (!signedOn || !wording) return;
  assertNotFuture(view, signedOn, 'The attestation cannot have been signed');
  const { filing, filedOn } = ATTESTATIONS[wording];
  if (signedOn < filedOn) {
    throw new Refusal(
      `An attestation signed on ${signedOn} cannot be in the ${wording} wording: ${filing} was filed on ${filedOn}. ` +
        'Check the date and the wording, or ask for a new attestation.',
    );
  }
}

export function setAside(scope: WriteScope, { id, text }: Remark): void {
  const document = scope.records.documents.get(id);
  const [matter, applicationId] = document.matter.split(':');
  if (document.kind === 'letter') throw new Refusal('A letter that the exchange issued cannot be set aside.');
  if (matter === 'application') undecided(scope, Number(applicationId));
  else if (document.kind !== 'principal-policies') {
    throw new Refusal("Only an open application's documents can be set aside.");
  }
  if (document.setAside) throw new Refusal(`${document.name} is already set aside.`);
  scope.records.documents.update(id, { setAside: true });
  scope.audit(subjectOf(document), 'document.set-aside', { document: id, name: document.name, reason: text });
}

export function assign(scope: WriteScope, { id, assignee }: Pick<Application, 'id' | 'assignee'>): void {
  const application = undecided(scope, id);
  const operator = assignee === null ? undefined : scope.operators.find(assignee);
  if (assignee !== null && !(operator?.enabled && holdsAny(operator, MAY.review))) {
    throw new Refusal(`"${assignee}" is not an enabled reviewer.`);
  }
  scope.records.applications.update(id, { assignee });
  scope.audit(subjectOf(application), 'application.assigned', { application: id, assignee });
}

export function comment(scope: WriteScope, { id, text }: Remark): void {
  addNote(scope, undecided(scope, id), 'comment', text);
}

/** 11.24(b)(2)(B). The application is incomplete until the request is answered. */
export function requestMore(scope: WriteScope, { id, text }: Remark): void {
  addNote(scope, undecided(scope, id), 'request', text);
}

export function recordAnswer(scope: WriteScope, { id, text, files }: Remark & WithFiles): void {
  const application = undecided(scope, id);
  if (application.status !== 'waiting') throw new Refusal(`Application ${id} is not waiting for an answer.`);
  addNote(scope, application, 'answer', text);
  attach(scope, { id, kind: 'supporting', files });
}

/** Ends it with no decision, as when the applicant takes it back. No waiting period follows. */
export function closeApplication(scope: WriteScope, { id, text }: Remark): void {
  addNote(scope, undecided(scope, id), 'closed', text);
}

const NOTE_EFFECTS: Readonly<Record<Note['kind'], readonly [action: string, status?: ApplicationStatus]>> = {
  comment: ['commented'],
  request: ['more-requested', 'waiting'],
  answer: ['answered', 'in-review'],
  closed: ['closed', 'closed'],
  reopened: ['reopened', 'in-review'],
  firm: ['firm-matters-noted'],
};

export function addNote(scope: WriteScope, application: Application, kind: Note['kind'], text: string): void {
  const { records, caller, time } = scope;
  const [action, status] = NOTE_EFFECTS[kind];
  records.notes.insert({ applicationId: application.id, kind, text, author: caller.username, time });
  if (status) records.applications.update(application.id, { status });
  scope.audit(subjectOf(application), `application.${action}`, { application: application.id, text });
  if (kind === 'closed') lapseReferral(scope, application, 'The application was closed.');
}
