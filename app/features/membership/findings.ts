import { Refusal } from '../../runtime/refusal.ts';
import { addEvidence } from './disqualifications.ts';
import { fileDocuments, type WithFiles } from './documents/filing.ts';
import { memberOf } from './members.ts';
import { type Act, assertNotFuture, subjectOf } from './office.ts';
import type { Finding } from './records.ts';
import type { VenueName } from './terms.ts';

/** What an examination of the member's controls under 11.24(b)(6) found. */
export function recordFinding(act: Act, input: Omit<Finding, 'id' | 'resolvedOn' | 'resolution'> & WithFiles): number {
  const { mpid, files, ...found } = input;
  memberOf(act, mpid);
  assertNotFuture(act, found.examinedOn, 'The examination cannot have ended');
  const { id } = act.records.findings.insert({ mpid, ...found, resolvedOn: null, resolution: null });
  act.audit(subjectOf(input), 'finding.recorded', { finding: id, ...found });
  fileDocuments(act, files, { mpid, matter: `finding:${id}`, kind: 'examination' });
  return id;
}

export function resolveFinding(act: Act, { id, text }: { readonly id: number; readonly text: string }): void {
  const finding = act.records.findings.get(id);
  if (finding.result !== 'deficient' || finding.resolvedOn) throw new Refusal(`Finding ${id} has nothing to resolve.`);
  act.records.findings.update(id, { resolvedOn: act.today, resolution: text });
  act.audit(subjectOf(finding), 'finding.resolved', { finding: id, resolution: text });
}

export function citeFinding(act: Act, { id, venue }: { readonly id: number; readonly venue: VenueName }): number {
  const { mpid, examiner, examinedOn, summary } = act.records.findings.get(id);
  const account = `Examination by ${examiner}, ${examinedOn}: ${summary}`;
  return addEvidence(act, { mpid, venue, source: `finding:${id}`, summary: account, files: [] });
}
