import { addDays } from '../../../runtime/calendar/days.ts';
import { jobsOf } from '../../../runtime/jobs/jobs.ts';
import type { Operator } from '../../../runtime/roles.ts';
import { type Day, easternDay, easternTime, NANOS_PER_SECOND, type Nanos } from '../../../runtime/time/instant.ts';
import { AuditTrail } from '../../../store/audit-trail.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { lodgeAppeal } from '../appeals/appeals.ts';
import { designateOfficers, nameChair } from '../appeals/panel.ts';
import { castVote } from '../appeals/ruling.ts';
import { Staging } from '../documents/chunks.ts';
import type { Letter } from '../notices/letters.ts';
import type { Stored } from '../records/records.ts';
import { type Basis, POLICY_TOPICS, PRINCIPAL_TOPICS, type VenueName } from '../records/vocabulary.ts';
import { apply, attach } from '../rules/applications.ts';
import { approve } from '../rules/decisions.ts';
import { recordDelivery, undelivered } from '../rules/deliveries.ts';
import { addMember } from '../rules/members.ts';
import { attachPrincipalPolicies } from '../rules/principal.ts';
import { MembershipService, type Operation, type Propose } from '../service/service.ts';

const papers = jobsOf<typeof import('./papers.ts')>(import.meta.url, 'papers');

const TEN_IN_THE_MORNING = 36_000n * NANOS_PER_SECOND;

/** One made-up member's past. It goes through the rule's own steps, on a clock that is turned back. */
export class DemoCase {
  readonly mpid: string;
  readonly #context: HostContext;
  readonly #service: MembershipService;
  #now: Nanos;

  constructor(context: HostContext, mpid: string) {
    const clock = (): Nanos => this.#now;
    this.mpid = mpid;
    this.#context = context;
    this.#now = context.clock();
    this.#service = new MembershipService({ ...context, clock, audit: new AuditTrail(context.db, clock) });
  }

  get today(): Day {
    return easternDay(this.#now);
  }

  /** Moves to that many days before the real today, or to the business day before that. */
  daysAgo(days: number): this {
    const { calendar } = this.#service.view();
    let day = addDays(easternDay(this.#context.clock()), -days);
    while (!calendar.isBusinessDay(day)) day = addDays(day, -1);
    this.#now = easternTime(day, TEN_IN_THE_MORNING);
    return this;
  }

  do<Input, Result>(
    operation: Operation<Input, Result>,
    input: NoInfer<Input>,
    username = 'reviewer',
  ): Promise<Result> {
    return this.#service.perform(this.#operator(username), operation, input);
  }

  /** Its notice is left for the reviewer to deliver. */
  issue<Input>(propose: Propose<Input>, input: NoInfer<Input>, username = 'reviewer'): Promise<number> {
    return this.#service.decide(this.#operator(username), propose, input);
  }

  async decide<Input>(propose: Propose<Input>, input: NoInfer<Input>, username = 'reviewer'): Promise<number> {
    return this.#delivered(await this.issue(propose, input, username));
  }

  async write<Input, Result>(letter: Letter<Input, Result>, input: NoInfer<Input>): Promise<Result> {
    return this.#delivered(await this.#service.write(this.#operator('reviewer'), letter, input));
  }

  async pdf(title: string, text: string): Promise<Stored[]> {
    const bytes = await papers.run('printPaper', { title, text, time: this.#service.view().time }, { lane: 'short' });
    return [await new Staging(this.#context.db, this.#context.venue).store(`${title}.pdf`, [bytes])];
  }

  async paper(title: string): Promise<Stored[]> {
    const text = `${title} of ${this.mpid}, ${this.today}.\nA fictional document, made for the demo.\n`;
    return [await new Staging(this.#context.db, this.#context.venue).store(`${title}.txt`, [Buffer.from(text)])];
  }

  join(name: string, crd: string, division = ''): Promise<void> {
    const email = `compliance@${this.mpid.toLowerCase()}.example`;
    const contacts = [{ name: 'Demo Contact', title: 'Chief Compliance Officer', email, phone: '212-555-0100' }];
    return this.do(addMember, { mpid: this.mpid, name, division, crd, address: '1 Example Street, Nowhere', contacts });
  }

  /** An application with its form and nothing else. */
  async begin(venue: VenueName, basis: Basis = 'retail-business', firmReason?: string): Promise<number> {
    const description = 'Orders of individual customers, entered by hand on a website and a mobile app.';
    const id = await this.do(apply, { mpid: this.mpid, venue, basis, description, receivedOn: this.today, firmReason });
    await this.do(attach, { id, kind: 'form', files: await this.paper('Application form') });
    return id;
  }

  async applyInFull(venue: VenueName, basis?: Basis): Promise<number> {
    const id = await this.begin(venue, basis);
    const signature = { signer: 'Demo Contact', signedOn: this.today, wording: '2018' } as const;
    await this.do(attach, { id, kind: 'supporting', files: await this.paper('Marketing sample') });
    await this.do(attach, { id, kind: 'attestation', ...signature, files: await this.paper('Attestation') });
    await this.do(attach, { id, kind: 'policies', topics: POLICY_TOPICS, files: await this.paper('Procedures') });
    return id;
  }

  async becomeRmo(
    venue: VenueName,
    { basis, principal = false }: { basis?: Basis; principal?: boolean } = {},
  ): Promise<void> {
    if (principal && venue === 'BYX') {
      const files = await this.paper('Procedures for principal orders');
      await this.do(attachPrincipalPolicies, { mpid: this.mpid, topics: PRINCIPAL_TOPICS, files });
    }
    await this.decide(approve, { id: await this.applyInFull(venue, basis), principal, reasons: '' });
  }

  async appeal(decisionId: number, grounds: string): Promise<number> {
    const files = await this.paper('Request for review');
    return this.do(lodgeAppeal, { decisionId, grounds, receivedOn: this.today, files });
  }

  async seatPanel(id: number): Promise<void> {
    await this.do(nameChair, { id, chair: 'cro' }, 'cro');
    await this.do(designateOfficers, { id, officers: ['officer1', 'officer2'] }, 'coo');
  }

  vote(username: string, vote: Parameters<typeof castVote>[1]): Promise<void> {
    return this.do(castVote, vote, username);
  }

  async #delivered<Result>(result: Result): Promise<Result> {
    const documentId = undelivered(this.#service.view()).findLast(({ mpid }) => mpid === this.mpid)?.id ?? 0;
    const how = { deliveredAt: null, method: 'email', recipient: 'Demo Contact', files: [] } as const;
    await this.do(recordDelivery, { documentId, deliveredOn: this.today, ...how });
    return result;
  }

  #operator(username: string): Operator {
    const operator = this.#context.operators.find(username);
    if (!operator) throw new Error(`The demo has no operator "${username}".`);
    return operator;
  }
}
