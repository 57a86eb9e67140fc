import { textOf } from '../../formats/pdf/read.ts';
import { startHost, type TestHostOptions } from '../../support/host.ts';

export const ACME = { mpid: 'ACME', name: 'Acme Example Securities', crd: '12345' };

/** A host on Friday 2026-11-20 that has the member ACME, with the steps of a case as one call each. */
export async function startMembership(options: TestHostOptions = {}) {
  const host = await startHost(options);
  const as = (username: string) => (method: string, input?: unknown) =>
    host.as(username)(`membership.${method}`, input);
  const reviewer = as('reviewer');
  const papers = async (name = 'paper.txt') => [await host.upload(name, `The text of ${name}`)];
  const today = async () => (await reviewer('deadlines')).issuedOn;
  const file = () => reviewer('file', { mpid: 'ACME' });
  let orders = 0;
  if (!options.dataDir) await reviewer('addMember', ACME);

  const apply = async (form = {}) =>
    reviewer('apply', { mpid: 'ACME', venue: 'BYX', basis: 'retail-business', receivedOn: await today(), ...form });

  async function complete(id: number) {
    const attach = async (kind: string, more = {}) => reviewer('attach', { id, kind, files: await papers(), ...more });
    await attach('form');
    await attach('supporting');
    await attach('attestation', { signer: 'A. Signer', signedOn: await today(), wording: '2018' });
    await attach('policies', { topics: ['due-diligence', 'monitoring'] });
    return id;
  }

  const appeal = async (decisionId: number, more = {}) =>
    reviewer('lodgeAppeal', { decisionId, grounds: 'It was wrong.', receivedOn: await today(), ...more });

  async function seat(id: number) {
    await as('cro')('nameChair', { id, chair: 'cro' });
    await as('coo')('designateOfficers', { id, officers: ['officer1', 'officer2'] });
    return id;
  }

  return {
    ...host,
    by: as,
    reviewer,
    papers,
    file,
    apply,
    complete,
    appeal,
    seat,
    setDay: (day: string) => host.setTime(`${day}T12:00:00-05:00`),
    approved: async ({ venue = 'BYX', principal = false } = {}) =>
      reviewer('approve', { id: await complete(await apply({ venue })), principal }),
    disapproved: async (venue = 'BYX') =>
      reviewer('disapprove', { id: await complete(await apply({ venue })), reasons: 'Not retail.' }),
    disqualify: (more = {}) =>
      reviewer('disqualify', { mpid: 'ACME', venue: 'BYX', grounds: 'Algorithmic.', summary: 'A sample.', ...more }),
    withdraw: async (more = {}) =>
      reviewer('withdraw', { mpid: 'ACME', venue: 'BYX', receivedOn: await today(), files: await papers(), ...more }),
    rule: (id: number, ruling: string, more = {}) =>
      as('cro')('decideAppeal', { id, ruling, reasons: 'So we find.', ...more }),
    standing: async (venue = 'BYX') => (await file()).venues.find((each) => each.venue === venue).standing,
    /** `accepted`, or why a Retail Order from ACME is rejected. */
    async retailOrder(more = {}) {
      const order = { id: `R${++orders}`, member: 'ACME', symbol: 'ABC', side: 'buy', qty: 100, price: '10.00' };
      const [event] = await host.submit({ type: 'order', ...order, retail: 1, ...more });
      return event.reason ?? event.type;
    },
    async noticeOf(decisionId: number) {
      const { id } = (await file()).documents.find(({ matter }) => matter === `decision:${decisionId}`);
      return textOf(host.download(await reviewer('document', { id })));
    },
    history: () => host.context.audit.about('member:ACME'),
    changeOperator: (username: string, changes: object) =>
      host.as('administrator')('operators.update', { ...host.context.operators.find(username), ...changes }),
  };
}
