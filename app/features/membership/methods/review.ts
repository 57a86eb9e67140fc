import { z } from 'zod';
import { requiredLine } from '../../../runtime/typed-text.ts';
import { REQUEST_FOR_MORE, REQUEST_FOR_RECORDS } from '../notices/letters.ts';
import {
  crd,
  day,
  files,
  firmReason,
  id,
  mpid,
  optionalProse,
  party,
  prose,
  someFiles,
  username,
} from '../records/inputs.ts';
import {
  BASES,
  MAY,
  POLICY_TOPICS,
  PRINCIPAL_TESTS,
  PRINCIPAL_TOPICS,
  STATUSES,
  VENUES,
  WORDINGS,
} from '../records/vocabulary.ts';
import * as applications from '../rules/applications.ts';
import { carryOver } from '../rules/carry-over.ts';
import { amendApproval, approve, disapprove, withdraw } from '../rules/decisions.ts';
import { addEvidence, disqualify, dropDraft, saveDraft } from '../rules/disqualifications.ts';
import { citeFinding, recordFinding, resolveFinding } from '../rules/findings.ts';
import { firmMatters } from '../rules/firm.ts';
import { attachPrincipalPolicies } from '../rules/principal.ts';
import { concludeRequest, recordReply } from '../rules/records-requests.ts';
import { addCustomer, endCustomer, recordRepresentation } from '../rules/representations.ts';
import { alone } from '../rules/second-approval.ts';
import type { MethodFactory } from './define.ts';
import { STEP_INPUTS } from './steps.ts';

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
  const existing = party.extend({
    status: z.enum(STATUSES),
    since: day,
    principal: z.boolean().default(false),
    reasons: optionalProse('the remarks'),
    files,
  });
  return {
    firmMatters: define.reading(party, firmMatters),
    carryOver: define.operationWithFiles(review, existing, carryOver),
    apply: define.operation(review, party.extend({ ...form, receivedOn: day, firmReason }), applications.apply),
    amendApplication: define.operation(review, z.object({ id, ...form }), applications.amendApplication),
    attach: define.operationWithFiles(review, attachment, applications.attach),
    setAside: define.operation(review, remark('the reason'), applications.setAside),
    assign: define.operation(review, z.object({ id, assignee: username.nullable() }), applications.assign),
    comment: define.operation(review, remark('the comment'), applications.comment),
    requestMore: define.letter(review, STEP_INPUTS.requestMore, REQUEST_FOR_MORE),
    recordAnswer: define.operationWithFiles(review, remark('the answer').extend({ files }), applications.recordAnswer),
    closeApplication: define.operation(review, remark('the reason'), applications.closeApplication),
    approve: define.decision(review, STEP_INPUTS.approve, alone(approve)),
    disapprove: define.decision(review, STEP_INPUTS.disapprove, alone(disapprove)),
    amendApproval: define.decision(review, STEP_INPUTS.amendApproval, alone(amendApproval)),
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
    disqualify: define.decisionWithFiles(review, STEP_INPUTS.disqualify, alone(disqualify)),
  };
}

/** 11.24(b)(6), for Retail Orders entered as principal. */
export function principalMethods(define: MethodFactory) {
  const policies = z.object({
    mpid,
    topics: z.array(z.enum(PRINCIPAL_TOPICS)).min(1, 'Say what the policies cover.').max(PRINCIPAL_TOPICS.length),
    files: someFiles('Choose a file to attach.'),
  });
  const conclusion = z.object({
    id,
    failed: z.array(z.array(z.enum(PRINCIPAL_TESTS)).max(PRINCIPAL_TESTS.length)).default([]),
    text: optionalProse('the remarks'),
  });
  return {
    attachPrincipalPolicies: define.operationWithFiles(review, policies, attachPrincipalPolicies),
    requestRecords: define.letter(review, STEP_INPUTS.requestRecords, REQUEST_FOR_RECORDS),
    recordReply: define.operationWithFiles(review, remark('the reply').extend({ repliedOn: day, files }), recordReply),
    concludeRequest: define.operation(review, conclusion, concludeRequest),
  };
}
