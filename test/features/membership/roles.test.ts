import { expect, test } from 'vitest';
import { startMembership } from './support.ts';

const EVERYONE = 'desk reviewer cro coo officer1 administrator read-only';

const ALLOWED = {
  reviewer: `apply amendApplication attach setAside assign comment requestMore recordAnswer closeApplication approve
    disapprove amendApproval withdraw addCustomer endCustomer recordRepresentation recordFinding resolveFinding
    citeFinding saveDraft dropDraft addEvidence disqualify lodgeAppeal addSubmissions withdrawAppeal
    carryOver refer recordDelivery attachPrincipalPolicies requestRecords recordReply concludeRequest`,
  'reviewer cro': 'approveReferral returnReferral',
  'reviewer cro administrator': 'setLetterhead setTitle',
  'reviewer administrator': 'addMember updateMember removeMember importMembers',
  cro: 'nameChair setSafeguards',
  coo: 'designateOfficers',
  'cro coo': 'setTimeFrame',
  'desk reviewer administrator': 'addClosing removeClosing',
  'desk reviewer cro coo officer1 administrator': 'vote decideAppeal',
  [EVERYONE]: `members file tasks representations appeals appeal unappealed timeFrame deadlines closings previewImport
    exportMembers exportRepresentations document exportFile roster exportRoster firmMatters previewNotice noticeEmail
    applicationForm settings people openDocument readDocument waiting`,
};

test('every method is open to exactly the roles that should have it, and to nobody who is signed out', async () => {
  const { by, host, context } = await startMembership();
  const head = context.audit.head();
  const found = {};
  for (const method of Object.keys(host.features.membership.methods)) {
    await expect(host.call({ method: `membership.${method}` })).rejects.toThrow('Sign in');
    const admitted = [];
    for (const username of EVERYONE.split(' ')) {
      // The role is checked before the input, so an operator who is admitted hears about the input.
      const { message } = await by(username)(method, 'no input').catch((error) => error);
      if (!message.startsWith('This needs the')) admitted.push(username);
    }
    found[method] = admitted.join(' ');
  }
  const expected = Object.entries(ALLOWED).flatMap(([who, methods]) =>
    methods.split(/\s+/).map((method) => [method, who]),
  );
  expect(found).toEqual(Object.fromEntries(expected));
  expect(context.audit.head()).toEqual(head);
});
