import { addDays, yearAfter } from '../../../runtime/calendar/days.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Customer, Representation } from '../records/records.ts';
import { assertNotFuture, subjectOf, type View, type WriteScope } from '../records/store.ts';
import { VENUES } from '../records/vocabulary.ts';
import { memberOf, standingOf } from './members.ts';

const DUE_SOON_DAYS = 30;

export interface Obligation extends Customer {
  /** Of the latest representation. */
  readonly signedOn: Day | null;
  /** The last day that it covers. With none on file, the day on which the customer began to send orders. */
  readonly dueOn: Day;
  /** `not-required` once the customer has left, and while the member is an RMO nowhere. */
  readonly state: 'current' | 'due' | 'overdue' | 'not-required';
}

type Ledger = Pick<View, 'records' | 'today'>;

/** 11.24(b)(6): a written representation each year from each broker-dealer customer. Soonest due first. */
export function obligations(view: Ledger, where: { readonly mpid?: string } = {}): Obligation[] {
  return view.records.customers
    .all(where)
    .map((customer) => obligationOf(view, customer))
    .sort((a, b) => a.dueOn.localeCompare(b.dueOn));
}

function obligationOf(view: Ledger, customer: Customer): Obligation {
  const { id, mpid, since, endedOn } = customer;
  const signings = view.records.representations.all({ customerId: id }).map(({ signedOn }) => signedOn);
  const signedOn = signings.sort().at(-1) ?? null;
  const dueOn = signedOn ? yearAfter(signedOn) : since;
  const isRmo = VENUES.some((venue) => standingOf(view, { mpid, venue })?.status === 'approved');
  const state = endedOn || !isRmo ? 'not-required' : urgencyOf(dueOn, view.today);
  return { ...customer, signedOn, dueOn, state };
}

function urgencyOf(dueOn: Day, today: Day): Obligation['state'] {
  if (dueOn < today) return 'overdue';
  return dueOn <= addDays(today, DUE_SOON_DAYS) ? 'due' : 'current';
}

export function addCustomer(scope: WriteScope, input: Omit<Customer, 'id' | 'endedOn'>): number {
  const { mpid, ...customer } = input;
  memberOf(scope, mpid);
  const listed = scope.records.customers.last({ mpid, crd: customer.crd, endedOn: null });
  if (listed) throw new Refusal(`${listed.name}, CRD ${listed.crd}, is already a customer of ${mpid}.`);
  const { id } = scope.records.customers.insert({ ...input, endedOn: null });
  scope.audit(subjectOf(input), 'customer.added', { customer: id, ...customer });
  return id;
}

export function endCustomer(scope: WriteScope, { id, endedOn }: { readonly id: number; readonly endedOn: Day }): void {
  const customer = activeCustomer(scope, id);
  assertNotFuture(scope, endedOn, 'The customer cannot have left');
  scope.records.customers.update(id, { endedOn });
  scope.audit(subjectOf(customer), 'customer.ended', { customer: id, name: customer.name, endedOn });
}

export function recordRepresentation(scope: WriteScope, input: Omit<Representation, 'id'> & WithFiles): void {
  const { customerId, signer, signedOn, files } = input;
  const { mpid, name } = activeCustomer(scope, customerId);
  assertNotFuture(scope, signedOn, 'The representation cannot have been signed');
  if (scope.records.representations.last({ customerId, signedOn })) {
    throw new Refusal(`The representation that ${name} signed on ${signedOn} is already on file.`);
  }
  const { id } = scope.records.representations.insert({ customerId, signer, signedOn });
  scope.audit(subjectOf({ mpid }), 'representation.recorded', { customer: customerId, name, signer, signedOn });
  fileDocuments(scope, files, { mpid, matter: `representation:${id}`, kind: 'representation' });
}

function activeCustomer({ records }: View, id: number): Customer {
  const customer = records.customers.get(id);
  if (customer.endedOn) throw new Refusal(`${customer.name} stopped being a customer on ${customer.endedOn}.`);
  return customer;
}
