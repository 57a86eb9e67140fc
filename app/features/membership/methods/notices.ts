import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { action, query } from '../../../runtime/methods.ts';
import type { Operator } from '../../../runtime/roles.ts';
import { line, requiredLine } from '../../../runtime/typed-text.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { decideAppeal } from '../appeals/ruling.ts';
import { verifiedChunksOf } from '../documents/chunks.ts';
import { REQUEST_FOR_MORE, REQUEST_FOR_RECORDS } from '../notices/letters.ts';
import { letterheadOf, type Notice } from '../notices/notice.ts';
import { printApplicationForm, printNotice, writeEmail } from '../notices/print.ts';
import { wordNotice } from '../notices/wording.ts';
import { clockTime, day, files, id, mpid, prose, username } from '../records/inputs.ts';
import { type Letterhead, letterhead } from '../records/settings.ts';
import type { View } from '../records/store.ts';
import { DELIVERY_METHODS, MAY, VENUES, type VenueName } from '../records/vocabulary.ts';
import { issuedDocument, recordDelivery } from '../rules/deliveries.ts';
import { memberOf } from '../rules/members.ts';
import { returnReferral } from '../rules/referrals.ts';
import { approveReferral, proposalOf, refer } from '../rules/second-approval.ts';
import { setLetterhead, setSafeguards, setTitle } from '../rules/settings.ts';
import type { MembershipService } from '../service/service.ts';
import type { MethodFactory } from './define.ts';
import { decisionRequest, STEP_INPUTS, stepRequest } from './steps.ts';

const venue = z.enum(VENUES);
const delivery = z.object({
  documentId: id,
  deliveredOn: day,
  deliveredAt: clockTime.nullable().default(null),
  method: z.enum(DELIVERY_METHODS),
  recipient: requiredLine('who it was delivered to', 500),
  files,
});
const safeguards = z
  .object({
    secondApproval: z.boolean(),
    panelVotes: z.boolean(),
    firmReason: z.boolean(),
    principalChecklist: z.boolean(),
  })
  .partial();

/** A notice's way from preview to delivery, and the exchange's settings for it. */
export function noticeMethods(context: HostContext, service: MembershipService, define: MethodFactory) {
  const isDemo = context.mode === 'demo';
  return {
    /** What the step would issue now, with its PDF in base64. Nothing is recorded. */
    previewNotice: query(stepRequest, async (request, caller) => {
      const view = service.view();
      const notice = draftOf(view, request, caller);
      const pdf = await printNotice({ notice, time: view.time, isDemo, isDraft: true });
      return { notice, pdf: Buffer.from(pdf).toString('base64') };
    }),
    refer: action(MAY.review, decisionRequest, (request, caller) =>
      request.step === 'disqualify'
        ? service.withFiles(request.input.files, (stored) =>
            service.perform(caller, refer, { ...request, input: { ...request.input, ...stored } }),
          )
        : service.perform(caller, refer, request),
    ),
    approveReferral: define.decision(MAY.approveNotices, STEP_INPUTS.approveReferral, approveReferral),
    returnReferral: define.operation(MAY.approveNotices, z.object({ id, text: prose('the reason') }), returnReferral),
    recordDelivery: define.operationWithFiles(MAY.review, delivery, recordDelivery),
    noticeEmail: query(z.object({ id }), async (input, caller) => {
      const view = service.view();
      const document = issuedDocument(view, input.id);
      const issuer =
        document.particulars.issuer ?? view.records.decisions.get(Number(document.matter.split(':')[1])).venue;
      const email = await writeEmail({
        document,
        pdf: Buffer.concat([...verifiedChunksOf(context.db, document)]),
        member: memberOf(view, document.mpid),
        letterhead: letterheadOf(view, issuer),
        sender: view.people.now(caller.username),
        time: view.time,
      });
      return context.files.create(document.name.replace(/\.pdf$/, '.eml'), (path) => writeFile(path, email));
    }),
    applicationForm: query(z.object({ venue, mpid: mpid.optional() }), async (input) => {
      const view = service.view();
      const member = input.mpid ? memberOf(view, input.mpid) : undefined;
      const job = { venue: input.venue, letterhead: letterheadOf(view, input.venue), member, time: view.time, isDemo };
      const pdf = await printApplicationForm(job);
      return context.files.create(`${input.venue} RMO application and attestation.pdf`, (path) => writeFile(path, pdf));
    }),
    settings: define.reading(z.void(), (view) => ({
      safeguards: view.settings.safeguards.get(),
      letterheads: Object.fromEntries(VENUES.map((each) => [each, letterheadOf(view, each)])) as Record<
        VenueName,
        Letterhead
      >,
    })),
    people: define.reading(z.void(), (view) => view.people.everyone()),
    setLetterhead: define.operation(MAY.keepStationery, letterhead.extend({ venue }), setLetterhead),
    setTitle: define.operation(MAY.keepStationery, z.object({ username, title: line('the title', 100) }), setTitle),
    setSafeguards: define.operation(MAY.setSafeguards, safeguards, setSafeguards),
  };
}

function draftOf(view: View, request: z.output<typeof stepRequest>, caller: Operator): Notice {
  switch (request.step) {
    case 'requestMore':
      return REQUEST_FOR_MORE.word(view, request.input, caller);
    case 'requestRecords':
      return REQUEST_FOR_RECORDS.word(view, request.input, caller);
    case 'decideAppeal':
      return wordNotice(view, decideAppeal(view, request.input, caller), caller);
    case 'approveReferral':
      return wordNotice(view, approveReferral(view, request.input, caller), caller);
    case 'disqualify': {
      // The notice names no exhibit, so they need not be stored to be counted.
      const exhibits = request.input.files.map(({ name, size }) => ({ name, size, sha256: '', content: '' }));
      return wordNotice(view, proposalOf(view, { ...request, input: { ...request.input, files: exhibits } }), caller);
    }
    default:
      return wordNotice(view, proposalOf(view, request), caller);
  }
}
