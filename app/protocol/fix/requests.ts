import { ORDER_FIELDS, type OrderFields, type OrderRequest, type Term } from '../orders/request.ts';
import { type Field, type FixMessage, wireText } from './message.ts';
import { MSG_TYPE, TAG } from './tags.ts';

const KINDS: ReadonlyMap<string, OrderRequest['kind']> = new Map([
  [MSG_TYPE.NewOrderSingle, 'new'],
  [MSG_TYPE.OrderCancelRequest, 'cancel'],
  [MSG_TYPE.OrderCancelReplaceRequest, 'replace'],
]);

const TERM_OF_TAG: ReadonlyMap<number, Term> = new Map(ORDER_FIELDS.map((term) => [TAG[term], term]));

/** The order request that a message makes, if it is one. */
export function readRequest(message: FixMessage): OrderRequest | undefined {
  const kind = KINDS.get(message.type);
  return kind && { kind, terms: readTerms(message) };
}

export function readTerms(message: FixMessage): OrderFields {
  const terms: { [term in Term]?: string } = {};
  for (const [tag, value] of message.fields) {
    const term = TERM_OF_TAG.get(tag);
    if (term && value) terms[term] = message.text(tag);
  }
  return terms;
}

export function termFields(terms: OrderFields): Field[] {
  return ORDER_FIELDS.flatMap((term): Field[] => (terms[term] ? [[TAG[term], wireText(terms[term])]] : []));
}
