import { documentsOf } from '../documents/filing.ts';
import type { Application } from '../records/records.ts';
import type { View } from '../records/store.ts';
import { type DocumentKind, POLICY_TOPIC_NAMES, POLICY_TOPICS } from '../records/vocabulary.ts';

export interface Requirement {
  readonly title: string;
  /** Such as `(b)(2)(A)`. */
  readonly paragraph: string;
  /** The kind of document that meets it. An answer to a request is no one kind. */
  readonly kind: DocumentKind | null;
  readonly isMet: boolean;
}

/** What 11.24(b)(2) and (b)(6) ask of this applicant, and whether it is on file. */
export function checklistOf(view: View, application: Application): Requirement[] {
  const filed = documentsOf(view, application, `application:${application.id}`).filter(({ setAside }) => !setAside);
  const submission = (title: string, paragraph: string, kind: DocumentKind): Requirement => ({
    title,
    paragraph,
    kind,
    isMet: filed.some((document) => document.kind === kind),
  });
  const topics = POLICY_TOPICS.filter((topic) => topic !== 'supervision' || application.basis !== 'retail-business');
  const answer = { title: "Answer to the exchange's request", paragraph: '(b)(2)(B)', kind: null, isMet: false };
  return [
    submission('Application form', '(b)(2)(A)', 'form'),
    submission('Supporting documents', '(b)(2)(B)', 'supporting'),
    submission('Signed attestation', '(b)(2)(C)', 'attestation'),
    ...topics.map((topic) => ({
      title: `Policies on ${POLICY_TOPIC_NAMES[topic]}`,
      paragraph: '(b)(6)',
      kind: 'policies' as const,
      isMet: filed.some(({ particulars }) => particulars.topics?.includes(topic)),
    })),
    ...(application.status === 'waiting' ? [answer] : []),
  ];
}

/** The titles of what is still missing, to follow a colon. */
export function missingFrom(view: View, application: Application): string[] {
  return checklistOf(view, application).flatMap(({ title, isMet }) => (isMet ? [] : [title.toLowerCase()]));
}
