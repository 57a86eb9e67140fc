// What Cboe's order entry refuses, though the matching rules would take it. A venue's log is not held to these.
import type { OrderCommand } from '../../../engine/commands.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';
import { FEED_SYMBOL } from '../pitch/codec.ts';
import { isMiscased } from '../symbology.ts';
import { hasExpireTime } from './commands.ts';
import { riskGroupOf } from './purge.ts';
import { ORDER_FIELDS, type OrderFields, type OrderRequest, REASON, RequestError } from './request.ts';

const CL_ORD_ID = /^(?:(?![,;|@"])[!-~]){1,20}$/;
const PREVENT_MATCH = /^.[FMX][0-9A-Za-z]?$/;

/** Far more than any real value needs, and within what a session file takes, so that the journal can be exported. */
const MAX_VALUE_LENGTH = 36;

export function checkSpelling({ kind, terms }: OrderRequest): void {
  // A BOE cancel has no ClOrdID of its own.
  if ((kind !== 'cancel' || terms.ClOrdID !== undefined) && !CL_ORD_ID.test(terms.ClOrdID ?? '')) {
    throw new RequestError('ClOrdID must be 1 to 20 ASCII characters, without space , ; | @ or ".');
  }
  if (kind === 'cancel') return;
  const long = ORDER_FIELDS.find((term) => (terms[term]?.length ?? 0) > MAX_VALUE_LENGTH);
  if (long) throw new RequestError(`${long} is longer than ${MAX_VALUE_LENGTH} characters.`);
}

export function checkNewOrder(terms: OrderFields, order: OrderCommand, { venue }: Rulebook): void {
  if (!FEED_SYMBOL.test(order.symbol) || isMiscased(terms.Symbol ?? '')) {
    throw new RequestError(
      'A symbol is at most 8 ASCII characters, in capitals, with any suffix as CMS, CQS or Nasdaq spells it.',
      REASON.unsupportedSymbol,
    );
  }
  checkLocate(terms);
  if (order.rpi && order.minQty && venue === 'BYX') throw new RequestError('On BYX an RPI Order cannot have MinQty.');
  if (order.discretion && (order.tif !== 'day' || order.postOnly)) {
    throw new RequestError('DiscretionAmount does not mix with IOC, FOK or Post Only.');
  }
  if (terms.PreventMatch !== undefined && !PREVENT_MATCH.test(terms.PreventMatch)) {
    throw new RequestError('PreventMatch is a modifier, then F, M or X, then any group.');
  }
  if (hasExpireTime(terms) && terms.ExpireTime === undefined) {
    throw new RequestError(`TimeInForce ${terms.TimeInForce} needs ExpireTime.`);
  }
  if (terms.RiskGroupID !== undefined && terms.RiskGroupID !== '0') riskGroupOf(terms.RiskGroupID);
}

export function checkLocate({ Side, LocateReqd = 'N' }: OrderFields): void {
  if ((Side === '5' || Side === '6') && LocateReqd !== 'N') {
    throw new RequestError('A short sale must affirm its locate: LocateReqd must be N.');
  }
}
