import { Refusal } from '../../../runtime/refusal.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Finding } from '../records/records.ts';
import { assertNotFuture, subjectOf, type WriteScope } from '../records/store.ts';
import type { VenueName } from '../records/vocabulary.ts';
import { addEvidence } from './disqualifications.ts';
import { memberOf } from './members.ts';

/** What an examination of the member's controls under 11.24(b)(6) found. */
export function recordFinding(
  scope: WriteScope,
  input: Omit<Finding, 'id' | 'resolvedOn' | 'resolution'> & WithFiles,
): number {
  const { mpid, files, ...found } = input;
  memberOf(scope, mpid);
  assertNotFuture(scope, found.examinedOn, 'The examination cannot have ended');
  const { id } = scope.records.findings.insert({ mpid, ...found, resolvedOn: null, resolution: null });
  scope.audit(subjectOf(input), 'finding.recorded', { finding: id, ...found });
  fileDocuments(scope, files, { mpid, matter: `finding:${id}`, kind: 'examination' });
  return id;
}

export function resolveFinding(scope: WriteScope, { id, text }: { readonly id: number; readonly text: string }): void {
  const finding = scope.records.findings.get(id);
  if (finding.result !== 'deficient' || finding.resolvedOn) throw new Refusal(`Finding ${id} has nothing to resolve.`);
  scope.records.findings.update(id, { resolvedOn: scope.today, resolution: text });
  scope.audit(subjectOf(finding), 'finding.resolved', { finding: id, resolution: text });
}

export function citeFinding(
  scope: WriteScope,
  { id, venue }: { readonly id: number; readonly venue: VenueName },
): number {
  const { mpid, examiner, examinedOn, summary } = scope.records.findings.get(id);
  const account = `Examination by ${examiner}, ${examinedOn}: ${summary}`;
  return addEvidence(scope, { mpid, venue, source: `finding:${id}`, summary: account, files: [] });
}
