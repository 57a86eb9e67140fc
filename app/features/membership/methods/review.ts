import { z } from 'zod';
import { requiredLine } from '../../../runtime/typed-text.ts';
import * as applications from '../applications.ts';
import { amendApproval, approve, disapprove, withdraw } from '../decisions.ts';
import { addEvidence, disqualify, dropDraft, saveDraft } from '../disqualifications.ts';
import { citeFinding, recordFinding, resolveFinding } from '../findings.ts';
import { crd, day, files, id, mpid, optionalProse, party, prose, someFiles, username } from '../inputs.ts';
import { addCustomer, endCustomer, recordRepresentation } from '../representations.ts';
import { BASES, MAY, POLICY_TOPICS, VENUES, WORDINGS } from '../terms.ts';
import type { Definer } from './define.ts';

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
export function applicationMethods(define: Definer) {
  const clearance = { principal: z.boolean().default(false), reasons: optionalProse('the reasons') };
  return {
    apply: define.step(review, party.extend({ ...form, receivedOn: day }), applications.apply),
    amendApplication: define.step(review, z.object({ id, ...form }), applications.amendApplication),
    attach: define.stepWithFiles(review, attachment, applications.attach),
    setAside: define.step(review, remark('the reason'), applications.setAside),
    assign: define.step(review, z.object({ id, assignee: username.nullable() }), applications.assign),
    comment: define.step(review, remark('the comment'), applications.comment),
    requestMore: define.step(review, remark('the request'), applications.requestMore),
    recordAnswer: define.stepWithFiles(review, remark('the answer').extend({ files }), applications.recordAnswer),
    closeApplication: define.step(review, remark('the reason'), applications.closeApplication),
    approve: define.decision(review, z.object({ id, ...clearance }), approve),
    disapprove: define.decision(review, z.object({ id, reasons: prose('the reasons') }), disapprove),
    amendApproval: define.decision(review, party.extend(clearance), amendApproval),
    withdraw: define.stepWithFiles(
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
export function oversightMethods(define: Definer) {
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
    addCustomer: define.step(review, customer, addCustomer),
    endCustomer: define.step(review, z.object({ id, endedOn: day }), endCustomer),
    recordRepresentation: define.stepWithFiles(review, representation, recordRepresentation),
    recordFinding: define.stepWithFiles(review, finding, recordFinding),
    resolveFinding: define.step(review, remark('the resolution'), resolveFinding),
    citeFinding: define.step(review, z.object({ id, venue: z.enum(VENUES) }), citeFinding),
    saveDraft: define.step(review, grounds, saveDraft),
    dropDraft: define.step(review, remark('the reason'), dropDraft),
    addEvidence: define.stepWithFiles(review, party.extend(exhibits), addEvidence),
    disqualify: define.decisionWithFiles(review, grounds.extend(exhibits), disqualify),
  };
}
