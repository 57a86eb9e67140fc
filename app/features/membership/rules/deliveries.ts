import { Refusal } from '../../../runtime/refusal.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Delivery, Document } from '../records/records.ts';
import { assertNotFuture, subjectOf, type View, type WriteScope } from '../records/store.ts';

/** The document, which must be one that the exchange issued. */
export function issuedDocument({ records }: View, id: number): Document {
  const document = records.documents.get(id);
  if (document.kind === 'notice' || document.kind === 'letter') return document;
  throw new Refusal(`${document.name} is no notice or letter of the exchange.`);
}

export function undelivered({ records }: View): Document[] {
  const delivered = new Set(records.deliveries.all().map(({ documentId }) => documentId));
  return [...records.documents.all({ kind: 'notice' }), ...records.documents.all({ kind: 'letter' })].filter(
    ({ id, particulars }) => particulars.issuer && !delivered.has(id),
  );
}

/** A notice may be delivered more than once, as by email and then by courier. No deadline moves. */
export function recordDelivery(scope: WriteScope, input: Omit<Delivery, 'id' | 'author' | 'time'> & WithFiles): void {
  const { files, ...delivery } = input;
  const { deliveredOn, deliveredAt } = delivery;
  const { mpid, name, time } = issuedDocument(scope, delivery.documentId);
  assertNotFuture(scope, deliveredOn, 'It cannot have been delivered');
  const when = deliveredAt ? `${deliveredOn} ${deliveredAt}` : deliveredOn;
  const asPrecise = (instant: string): string => instant.replace('T', ' ').slice(0, when.length);
  if (when < asPrecise(time)) {
    throw new Refusal(`It cannot have been delivered on ${when}: it was issued on ${asPrecise(time)}.`);
  }
  if (when > asPrecise(scope.time)) {
    throw new Refusal(`It cannot have been delivered on ${when}: it is now ${asPrecise(scope.time)}, Eastern time.`);
  }
  const { id } = scope.records.deliveries.insert({ ...delivery, author: scope.caller.username, time: scope.time });
  const { documentId: document, ...how } = delivery;
  scope.audit(subjectOf({ mpid }), 'delivery.recorded', { document, name, ...how });
  fileDocuments(scope, files, { mpid, matter: `delivery:${id}`, kind: 'delivery' });
}
