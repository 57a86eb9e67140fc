import { z } from 'zod';
import { requiredLine } from '../../../runtime/typed-text.ts';
import { crd, day, files, id, mpid, optionalProse, party, prose, someFiles, username } from '../records/inputs.ts';
import { BASES, MAY, POLICY_TOPICS, VENUES, WORDINGS } from '../records/vocabulary.ts';
import * as applications from '../rules/applications.ts';
import { amendApproval, approve, disapprove, withdraw } from '../rules/decisions.ts';
import { addEvidence, disqualify, dropDraft, saveDraft } from '../rules/disqualifications.ts';
import { citeFinding, recordFinding, resolveFinding } from '../rules/findings.ts';
import { addCustomer, endCustomer, recordRepresentation } from '../rules/representations.ts';
import type { MethodFactory } from './define.ts';

const { review } = MAY;

const form = { basis: z.enum(BASES), description: optionalProse('the description') };
const remark = (what: string) => z.object({ id, text: prose(what) });
const exhibits = { summary: optionalProse('the evidence'), files };

const attached = z.object({ id, files: someFiles('Choose a file to attach.') });
const attachment = z.discriminatedUnion('kind', [
  attached.extend({ kind: z.enum(['form', 'supporting']) }),
  attached.extend({
    kind: z.literal('attestation'),
    signer: requiredLine("the signer's name"),
    signedOn: day,
    wording: z.enum(WORDINGS),
  }),
  attached.extend({
    kind: z.literal('policies'),
    topics: z.array(z.enum(POLICY_TOPICS)).min(1, 'Say what the policies cover.').max(POLICY_TOPICS.length),
  }),
]);

/** 11.24(b)(1) to (5). */
export function applicationMethods(define: MethodFactory) {
  const clearance = { principal: z.boolean().default(false), reasons: optionalProse('the reasons') };
  return {
    apply: define.operation(review, party.extend({ ...form, receivedOn: day }), applications.apply),
    amendApplication: define.operation(review, z.object({ id, ...form }), applications.amendApplication),
    attach: define.operationWithFiles(review, attachment, applications.attach),
    setAside: define.operation(review, remark('the reason'), applications.setAside),
    assign: define.operation(review, z.object({ id, assignee: username.nullable() }), applications.assign),
    comment: define.operation(review, remark('the comment'), applications.comment),
    requestMore: define.operation(review, remark('the request'), applications.requestMore),
    recordAnswer: define.operationWithFiles(review, remark('the answer').extend({ files }), applications.recordAnswer),
    closeApplication: define.operation(review, remark('the reason'), applications.closeApplication),
    approve: define.decision(review, z.object({ id, ...clearance }), approve),
    disapprove: define.decision(review, z.object({ id, reasons: prose('the reasons') }), disapprove),
    amendApproval: define.decision(review, party.extend(clearance), amendApproval),
    withdraw: define.operationWithFiles(
      review,
      party.extend({
        receivedOn: day,
        reasons: optionalProse('the remarks'),
        files: someFiles("Attach the member's written notice."),
      }),
      withdraw,
    ),
  };
}

/** 11.24(b)(6) and (c). */
export function oversightMethods(define: MethodFactory) {
  const customer = z.object({ mpid, name: requiredLine("the customer's name"), crd, since: day });
  const representation = z.object({ customerId: id, signer: requiredLine("the signer's name"), signedOn: day, files });
  const finding = z.object({
    mpid,
    examinedOn: day,
    examiner: requiredLine('the examiner'),
    result: z.enum(['satisfactory', 'deficient']),
    summary: prose('the finding'),
    files,
  });
  const grounds = party.extend({ grounds: prose('the grounds') });
  return {
    addCustomer: define.operation(review, customer, addCustomer),
    endCustomer: define.operation(review, z.object({ id, endedOn: day }), endCustomer),
    recordRepresentation: define.operationWithFiles(review, representation, recordRepresentation),
    recordFinding: define.operationWithFiles(review, finding, recordFinding),
    resolveFinding: define.operation(review, remark('the resolution'), resolveFinding),
    citeFinding: define.operation(review, z.object({ id, venue: z.enum(VENUES) }), citeFinding),
    saveDraft: define.operation(review, grounds, saveDraft),
    dropDraft: define.operation(review, remark('the reason'), dropDraft),
    addEvidence: define.operationWithFiles(review, party.extend(exhibits), addEvidence),
    disqualify: define.decisionWithFiles(review, grounds.extend(exhibits), disqualify),
  };
}
