import { Refusal } from '../../runtime/refusal.ts';
import { holdsAny } from '../../runtime/roles.ts';
import { fileDocuments, type WithFiles } from './documents/filing.ts';
import { memberOf, standingOf } from './members.ts';
import { type Act, assertNotFuture, subjectOf, type View } from './office.ts';
import type { Application, Note, Particulars, Party } from './records.ts';
import { type ApplicationStatus, type DocumentKind, isOpen, MAY } from './terms.ts';

interface Remark {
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
export function apply(act: Act, form: Omit<Application, 'id' | 'status' | 'assignee'>): number {
  const { mpid, venue, receivedOn } = form;
  memberOf(act, mpid);
  assertNotFuture(act, receivedOn, 'The application cannot have been received');
  const standing = standingOf(act, form);
  if (standing?.status === 'approved') throw new Refusal(`${mpid} is already an RMO on ${venue}.`);
  if (openApplicationOf(act, form)) throw new Refusal(`${mpid} already has an open application on ${venue}.`);
  const earliest = standing && (standing.reapplyFrom ?? withdrawnOn(act, form));
  if (earliest && receivedOn < earliest) {
    throw new Refusal(
      `Too early: ${mpid} may reapply on ${venue} from ${earliest}, and this application was received on ${receivedOn}.`,
    );
  }
  const { id } = act.records.applications.insert({ ...form, status: 'in-review', assignee: null });
  act.audit(subjectOf(form), 'application.received', { application: id, venue, basis: form.basis, receivedOn });
  return id;
}

function withdrawnOn({ records }: View, { mpid, venue }: Party): string | undefined {
  return records.decisions.last({ mpid, venue, kind: 'withdrawal' })?.issuedOn;
}

export function amendApplication(act: Act, input: Pick<Application, 'id' | 'basis' | 'description'>): void {
  const { id, ...changes } = input;
  const application = undecided(act, id);
  act.records.applications.update(id, changes);
  act.audit(subjectOf(application), 'application.amended', { application: id, ...changes });
}

export function attach(act: Act, input: WithFiles & Particulars & { id: number; kind: DocumentKind }): void {
  const { id, kind, files, ...particulars } = input;
  const { mpid } = undecided(act, id);
  if (particulars.signedOn) assertNotFuture(act, particulars.signedOn, 'The attestation cannot have been signed');
  fileDocuments(act, files, { mpid, matter: `application:${id}`, kind, particulars });
}

export function setAside(act: Act, { id, text }: Remark): void {
  const document = act.records.documents.get(id);
  const [matter, applicationId] = document.matter.split(':');
  if (matter !== 'application') throw new Refusal("Only an open application's documents can be set aside.");
  undecided(act, Number(applicationId));
  if (document.setAside) throw new Refusal(`${document.name} is already set aside.`);
  act.records.documents.update(id, { setAside: true });
  act.audit(subjectOf(document), 'document.set-aside', { document: id, name: document.name, reason: text });
}

export function assign(act: Act, { id, assignee }: Pick<Application, 'id' | 'assignee'>): void {
  const application = undecided(act, id);
  const operator = assignee === null ? undefined : act.operators.find(assignee);
  if (assignee !== null && !(operator?.enabled && holdsAny(operator, MAY.review))) {
    throw new Refusal(`"${assignee}" is not an enabled reviewer.`);
  }
  act.records.applications.update(id, { assignee });
  act.audit(subjectOf(application), 'application.assigned', { application: id, assignee });
}

export function comment(act: Act, { id, text }: Remark): void {
  addNote(act, undecided(act, id), 'comment', text);
}

/** 11.24(b)(2)(B). The application is incomplete until the request is answered. */
export function requestMore(act: Act, { id, text }: Remark): void {
  addNote(act, undecided(act, id), 'request', text);
}

export function recordAnswer(act: Act, { id, text, files }: Remark & WithFiles): void {
  const application = undecided(act, id);
  if (application.status !== 'waiting') throw new Refusal(`Application ${id} is not waiting for an answer.`);
  addNote(act, application, 'answer', text);
  attach(act, { id, kind: 'supporting', files });
}

/** Ends it with no decision, as when the applicant takes it back. No waiting period follows. */
export function closeApplication(act: Act, { id, text }: Remark): void {
  addNote(act, undecided(act, id), 'closed', text);
}

const NOTE_EFFECTS: Readonly<Record<Note['kind'], readonly [action: string, status?: ApplicationStatus]>> = {
  comment: ['commented'],
  request: ['more-requested', 'waiting'],
  answer: ['answered', 'in-review'],
  closed: ['closed', 'closed'],
  reopened: ['reopened', 'in-review'],
};

export function addNote(act: Act, application: Application, kind: Note['kind'], text: string): void {
  const { records, caller, time } = act;
  const [action, status] = NOTE_EFFECTS[kind];
  records.notes.insert({ applicationId: application.id, kind, text, author: caller.username, time });
  if (status) records.applications.update(application.id, { status });
  act.audit(subjectOf(application), `application.${action}`, { application: application.id, text });
}
