import { Refusal } from '../../../runtime/refusal.ts';
import { documentsOf, fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { View, WriteScope } from '../records/store.ts';
import { PRINCIPAL_TOPIC_NAMES, PRINCIPAL_TOPICS, type PrincipalTopic } from '../records/vocabulary.ts';
import type { Requirement } from './checklist.ts';
import { memberOf } from './members.ts';

/** What 11.24(b)(6) asks before principal orders are cleared. One set of policies serves every venue. */
export function principalChecklist(view: View, mpid: string): Requirement[] {
  const member = memberOf(view, mpid);
  const filed = documentsOf(view, member, `member:${member.id}`).filter(({ setAside }) => !setAside);
  return PRINCIPAL_TOPICS.map((topic) => ({
    title: `Policies on ${PRINCIPAL_TOPIC_NAMES[topic]}`,
    paragraph: '(b)(6)',
    kind: 'principal-policies',
    isMet: filed.some(({ particulars }) => particulars.principalTopics?.includes(topic)),
  }));
}

export function attachPrincipalPolicies(
  scope: WriteScope,
  { mpid, topics, files }: WithFiles & { readonly mpid: string; readonly topics: readonly PrincipalTopic[] },
): void {
  const matter = `member:${memberOf(scope, mpid).id}` as const;
  fileDocuments(scope, files, { mpid, matter, kind: 'principal-policies', particulars: { principalTopics: topics } });
}

/** For the audit trail: what a clearance was granted without. With the safeguard on, it is refused instead. */
export function clearanceGaps(view: View, mpid: string, principal: boolean): { clearedWithout?: string[] } {
  const checklist = principal ? principalChecklist(view, mpid) : [];
  const missing = checklist.flatMap(({ title, isMet }) => (isMet ? [] : title.toLowerCase()));
  if (missing.length === 0) return {};
  if (view.settings.safeguards.get().principalChecklist) {
    throw new Refusal(`${mpid} cannot be cleared for principal orders. Still missing: ${missing.join('; ')}.`);
  }
  return { clearedWithout: missing };
}
