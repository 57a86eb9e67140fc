import type { PurgeFields } from '../orders/purge.ts';
import { ORDER_FIELDS, type OrderFields, type OrderRequest, type Term } from '../orders/request.ts';
import { type Field, type FixMessage, wireText } from './message.ts';
import { MSG_TYPE, TAG } from './tags.ts';
import { formatTimestamp, parseTimestamp } from './timestamp.ts';

const KINDS: ReadonlyMap<string, OrderRequest['kind']> = new Map([
  [MSG_TYPE.NewOrderSingle, 'new'],
  [MSG_TYPE.OrderCancelRequest, 'cancel'],
  [MSG_TYPE.OrderCancelReplaceRequest, 'replace'],
]);

const TERM_OF_TAG: ReadonlyMap<number, Term> = new Map(ORDER_FIELDS.map((term) => [TAG[term], term]));

const ONLY_IN_REQUESTS: readonly Term[] = ['OrderID', 'CancelOrigOnReject', 'LocateReqd', 'RiskGroupID', 'RiskReset'];
const ECHOED = ORDER_FIELDS.filter((term) => !ONLY_IN_REQUESTS.includes(term));

/** The order request that a message makes, if it is one. */
export function readRequest(message: FixMessage): OrderRequest | undefined {
  const kind = KINDS.get(message.type);
  return kind && { kind, terms: readTerms(message) };
}

export function readTerms(message: FixMessage): OrderFields {
  const terms: { -readonly [term in keyof OrderFields]: string | undefined } = {};
  for (const [tag, value] of message.fields) {
    const term = TERM_OF_TAG.get(tag);
    if (!term || !value) continue;
    terms[term] = term === 'ExpireTime' ? parseTimestamp(value)?.toString() : message.text(tag);
    if (terms[term] === value && /[\x80-\xff]/.test(value)) terms.Charset = 'latin1';
  }
  return terms;
}

export function readPurge(message: FixMessage): PurgeFields {
  const groups = message.fields.flatMap(([tag, value]) => (tag === TAG.RiskGroupID ? value : []));
  return {
    MassCancelInst: message.text(TAG.MassCancelInst),
    MassCancelID: message.text(TAG.MassCancelID),
    ClearingFirm: message.text(TAG.OnBehalfOfCompID) ?? message.text(TAG.ClearingFirm),
    Symbol: message.text(TAG.Symbol),
    SymbolSfx: message.text(TAG.SymbolSfx),
    MatchingUnit: message.get(TAG.MatchingUnit),
    RiskGroupIDs: groups.join(' '),
  };
}

/** The terms that an Execution Report repeats. */
export function echoedFields(terms: OrderFields, charset = terms.Charset): Field[] {
  const fields: Field[] = [];
  for (const term of ECHOED) {
    const value = terms[term];
    if (!value) continue;
    fields.push([TAG[term], term === 'ExpireTime' ? formatTimestamp(BigInt(value)) : wireText(value, charset)]);
  }
  return fields;
}
