import type { RetailType } from '../../../engine/commands.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';
import { hasExpireTime } from './commands.ts';
import type { OrderFields } from './request.ts';

export interface PortDefaults {
  /** Makes it a Retail Order Port, whose orders are Retail Orders of this type unless they say otherwise. */
  readonly retailType?: RetailType;
  /** On a Retail Order Port, identifies Retail Orders as such on the feed. */
  readonly attributesRetail: boolean;
}

/** Fills in what an order leaves unsaid. What it does say always wins: EDGX 11.21(h). */
export function withDefaults(terms: OrderFields, port: PortDefaults, rulebook: Rulebook): OrderFields {
  const ExtExecInst = terms.ExtExecInst ?? (port.retailType && ({ 1: 'P', 2: 'R' } as const)[port.retailType]);
  const typeTwo = ExtExecInst === 'R' || ExtExecInst === 'X';
  const retail = typeTwo || ExtExecInst === 'P';
  const attributes = retail && port.retailType !== undefined && port.attributesRetail && rulebook.retailPriority;
  // The protocols' default is Day, which an order that can never rest cannot mean.
  const market = terms.OrdType === '1' && terms.ExecInst === undefined;
  const immediate = market || (retail && !(typeTwo && rulebook.retailMayRest));
  return {
    ...terms,
    ExtExecInst,
    OrdType: terms.OrdType ?? (terms.ExecInst ? 'P' : '2'),
    TimeInForce: terms.TimeInForce ?? (immediate ? '3' : '0'),
    ExpireTime: hasExpireTime(terms) ? terms.ExpireTime : undefined,
    AttributedQuote: terms.AttributedQuote ?? (attributes ? 'R' : undefined),
  };
}
