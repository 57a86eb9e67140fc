import { Pdf, type PdfColumn } from '../../../formats/pdf/pdf.ts';
import type { AuditHead, AuditRecord } from '../../../store/audit-trail.ts';
import {
  BASIS_NAMES,
  DECISION_NAMES,
  DOCUMENT_KIND_NAMES,
  fullName,
  nameAndTitle,
  outcomeText,
  type PersonHistory,
  personAt,
} from '../records/vocabulary.ts';
import type { MemberFile } from '../views/file.ts';

/** A member's file at one moment. */
export interface Extract {
  readonly file: MemberFile;
  readonly history: readonly AuditRecord[];
  readonly head: AuditHead;
  /** Operators' names, by username. */
  readonly people: Readonly<Record<string, string>>;
  /** What each was called before, by username. */
  readonly names: Readonly<Record<string, PersonHistory>>;
  readonly time: string;
  readonly exportedBy: string;
}

/** The file for a person to read: who did what, and when. */
export function summaryPdf({ file, history, head, names, time, exportedBy }: Extract): Promise<Uint8Array> {
  const { member } = file;
  const title = `RMO file of ${fullName(member)}`;
  const pdf = new Pdf({
    title,
    footer: `${member.mpid} · exported ${clockTime(time)} Eastern`,
    created: new Date(time),
  });
  const nameOf = (username: string, when: string = time): string =>
    names[username] ? personAt(names[username], when).name : username;
  const section = <Row>(
    heading: string,
    rows: readonly Row[],
    columns: Record<string, [weight: number, cell: (row: Row) => string | null]>,
  ): void => {
    if (rows.length === 0) return;
    const titles = Object.entries(columns).map(([title, [weight]]): PdfColumn => ({ title, weight }));
    pdf.heading(heading).table(
      titles,
      rows.map((row) => Object.values(columns).map(([, cell]) => cell(row) ?? '')),
    );
  };

  pdf
    .title(title)
    .facts([
      ['MPID and CRD number', `${member.mpid}, CRD ${member.crd}`],
      ...member.contacts.map((contact) => ['Contact', Object.values(contact).filter(Boolean).join(', ')] as const),
      ...file.venues.map(
        ({ venue, standing }) =>
          [venue, standing ? `${standing.status} since ${standing.since}` : 'no decision'] as const,
      ),
      ['Exported by', nameOf(exportedBy)],
      ['Audit trail head', `record ${head.seq}\n${head.hash.slice(0, 32)}\n${head.hash.slice(32)}`],
    ]);
  section('Applications', file.applications, {
    Received: [1, (row) => row.receivedOn],
    Venue: [0.7, (row) => row.venue],
    Basis: [4.5, (row) => BASIS_NAMES[row.basis]],
    State: [1.1, (row) => row.status],
  });
  section('Decisions', file.decisions, {
    Date: [1, (row) => row.issuedOn],
    Decision: [1.6, (row) => `${row.venue} ${DECISION_NAMES[row.kind]}`],
    By: [2.2, (row) => row.actors.map((actor) => `${actor.capacity}: ${nameAndTitle(actor)}`).join('\n')],
    Reasons: [2.5, (row) => row.reasons],
  });
  section('Deliveries', file.deliveries, {
    Delivered: [1.5, (row) => `${row.deliveredOn} ${row.deliveredAt ?? ''}`],
    What: [2.8, (row) => file.documents.find(({ id }) => id === row.documentId)?.name ?? null],
    How: [0.8, (row) => row.method],
    To: [2.2, (row) => row.recipient],
  });
  const evidence = file.disqualifications.flatMap(({ id, venue, status, evidence }) =>
    evidence.map((each) => ({ ...each, matter: `${venue} disqualification ${id}, ${status}` })),
  );
  section('Evidence', evidence, {
    Added: [1, (row) => row.time.slice(0, 10)],
    To: [1.6, (row) => row.matter],
    By: [1.3, (row) => nameOf(row.author, row.time)],
    Evidence: [3.4, (row) => row.summary],
  });
  section('Appeals', file.appeals, {
    Received: [1, (row) => row.receivedOn],
    Votes: [
      1.6,
      ({ votes }) =>
        votes.map((vote) => `${nameOf(vote.author, vote.time)}: ${outcomeText(vote)}`).join('\n') || 'None taken',
    ],
    Outcome: [1.3, (row) => `${row.status}\n${row.closedOn ?? ''}`],
    Grounds: [3.4, (row) => row.grounds],
  });
  section('Annual representations', file.customers, {
    Customer: [4, (row) => `${row.name}, CRD ${row.crd}`],
    'Last signed': [1.1, (row) => row.signedOn],
    Due: [1.1, (row) => row.dueOn],
    State: [1.1, (row) => row.state],
  });
  section('Examination findings', file.findings, {
    Date: [1, (row) => row.examinedOn],
    Examiner: [1.6, (row) => row.examiner],
    Result: [1.3, (row) => (row.resolvedOn ? `resolved ${row.resolvedOn}` : row.result)],
    Finding: [3.4, (row) => row.summary],
  });
  section('Requests for records', file.recordsRequests, {
    Requested: [1, (row) => row.requestedOn],
    Due: [1, (row) => row.dueOn],
    Replied: [1, (row) => row.repliedOn],
    'Orders sampled': [4.3, (row) => row.orders.map(({ order }) => order).join('\n')],
  });
  section('Documents', file.documents, {
    'No.': [0.5, (row) => String(row.id)],
    Kind: [1.7, (row) => `${DOCUMENT_KIND_NAMES[row.kind]}${row.setAside ? ' (set aside)' : ''}`],
    Name: [3.5, (row) => row.name],
    'SHA-256 begins': [1.6, (row) => row.sha256.slice(0, 16)],
  });
  section('History', history, {
    Record: [0.7, (row) => String(row.seq)],
    'When (Eastern)': [2, (row) => clockTime(row.time)],
    Who: [2, (row) => nameOf(row.actor, row.time)],
    What: [2.6, (row) => row.action.replace(/[.-]/g, ' ')],
  });
  return pdf.note('history.csv has each record in full, and file.json has everything else.').finish();
}

function clockTime(time: string): string {
  return time.slice(0, 19).replace('T', ' ');
}
