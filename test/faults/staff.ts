import type { Chance } from './chance.ts';
import type { Site } from './site.ts';

/** What the console has told its operators is done. It is plain data, so that it can be copied. */
export class Receipts {
  /** Each desk order's id, with its place in the journal. */
  orders = new Map<string, { dayId: number; seq: number }>();
  /** Each applicant's steps. */
  cases = new Map<string, string[]>();
  /** The audit trail's head after the last action that was answered. */
  head: string | undefined;
}

/** A reviewer and the desk, who work through the API. */
export class Staff {
  receipts = new Receipts();
  readonly #site: Site;
  readonly #chance: Chance;
  #count = 0;

  constructor(site: Site, chance: Chance) {
    this.#site = site;
    this.#chance = chance;
  }

  async workDesk() {
    const chance = this.#chance;
    const submit = (command: object) => this.#call('desk', 'market.submit', command);
    const task = chance.weighted({ order: 12, quote: 3, halt: 1, cancelAll: 1 });
    if (task === 'quote') return submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.05' });
    if (task === 'cancelAll') return submit({ type: 'cancel-all', member: chance.pick(this.#site.members).mpid });
    if (task === 'halt') {
      await submit({ type: 'symbol', symbol: 'XYZ', status: 'halted' });
      return submit({ type: 'symbol', symbol: 'XYZ', status: 'trading' });
    }
    const id = `ticket-${++this.#count}`;
    const order = { id, member: 'DESK', symbol: 'XYZ', qty: 70, price: `10.0${1 + chance.below(4)}` };
    const { dayId, seq } = await submit({ type: 'order', side: chance.pick(['buy', 'sell']), ...order });
    this.receipts.orders.set(id, { dayId, seq });
  }

  /** Opens a case, and with `decides` takes it to an approval. */
  async review(decides: boolean) {
    const mpid =
      `Q${(36 ** 2 + ++this.#count).toString(26).replace(/\d/g, (digit) => 'QRSTUVWXYZ'[digit])}`.toUpperCase();
    const steps: string[] = [];
    this.receipts.cases.set(mpid, steps);
    const step = async (method: string, input: object) => {
      const result = await this.#call('reviewer', `membership.${method}`, input);
      steps.push(method);
      return result;
    };
    const today = this.#site.today;
    await step('addMember', { mpid, name: `${mpid} Example Securities`, crd: String(900_000 + this.#count) });
    const id = await step('apply', { mpid, venue: 'BYX', basis: 'retail-business', receivedOn: today });
    if (!decides) return;
    for (const paper of [
      { kind: 'form' },
      { kind: 'supporting' },
      { kind: 'attestation', signer: 'A. Signer', signedOn: today, wording: '2018' },
      { kind: 'policies', topics: ['due-diligence', 'monitoring'] },
    ]) {
      await step('attach', { id, files: [await this.#site.upload(`${paper.kind}.txt`, mpid)], ...paper });
    }
    await step('approve', { id, principal: false });
  }

  /** Rules on a clock that the console doubts. It may leave a jump standing, which the console trades through. */
  async attendToClock() {
    const site = this.#site;
    const { trouble, machineTime } = (await site.as('desk')('health.overview')).clock;
    if (trouble === null || (trouble !== 'long-stop' && this.#chance.oneIn(2))) return;
    if (trouble === 'journal-ahead') await this.#call('desk', 'health.reopenDay');
    else if (trouble === 'jumped' && this.#chance.oneIn(2)) site.time.correct();
    else await this.#call('desk', 'health.followClock', { machineTime });
  }

  async #call(username: string, method: string, input?: object) {
    const result = await this.#site.as(username)(method, input);
    if (!this.#site.disk.isDead) this.receipts.head = this.#site.context.audit.head().hash;
    return result;
  }
}
