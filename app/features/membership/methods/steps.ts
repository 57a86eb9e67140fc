// The inputs of the steps that issue a notice or a letter. Each is also what its preview takes.
import { z } from 'zod';
import { requiredLine } from '../../../runtime/typed-text.ts';
import { day, files, firmReason, id, optionalProse, party, prose } from '../records/inputs.ts';
import { RULINGS } from '../records/vocabulary.ts';

const MAX_SAMPLE = 100;

const clearance = { principal: z.boolean().default(false), reasons: optionalProse('the reasons') };

export const outcome = z.object({
  id,
  ruling: z.enum(RULINGS),
  reapplyFrom: day.optional(),
  withoutPrincipal: z.boolean().optional(),
});

export const STEP_INPUTS = {
  approve: z.object({ id, ...clearance, firmReason }),
  disapprove: z.object({ id, reasons: prose('the reasons') }),
  amendApproval: party.extend(clearance),
  disqualify: party.extend({ grounds: prose('the grounds'), summary: optionalProse('the evidence'), files }),
  decideAppeal: outcome.extend({ reasons: prose("the Panel's reasons") }),
  approveReferral: z.object({ id }),
  requestMore: z.object({ id, text: prose('the request') }),
  requestRecords: party.extend({
    orders: z
      .array(requiredLine('each order'))
      .min(1, 'Name the orders sampled.')
      .max(MAX_SAMPLE, `Sample up to ${MAX_SAMPLE} orders in one request.`),
    dueOn: day,
  }),
} as const;

type Step = keyof typeof STEP_INPUTS;

function request<Name extends Step>(
  step: Name,
): z.ZodObject<{ step: z.ZodLiteral<Name>; input: (typeof STEP_INPUTS)[Name] }> {
  return z.object({ step: z.literal(step), input: STEP_INPUTS[step] });
}

export const decisionRequest = z.discriminatedUnion('step', [
  request('approve'),
  request('disapprove'),
  request('amendApproval'),
  request('disqualify'),
]);

export const stepRequest = z.discriminatedUnion('step', [
  ...decisionRequest.options,
  request('decideAppeal'),
  request('approveReferral'),
  request('requestMore'),
  request('requestRecords'),
]);

export type StepRequest = z.input<typeof stepRequest>;
