import { character, type Dictionary, decimal, each, FIX42, type Layout, layout, whole, yesOrNo } from './dictionary.ts';
import { MSG_TYPE, TAG } from './tags.ts';

const CBOE_TAGS = [
  ...[TAG.ExtExecInst, TAG.StepUpAmount, TAG.DiscretionAmount, TAG.DisplayIndicator, TAG.DisplayRange],
  ...[TAG.RoutingInst, TAG.AttributedQuote, TAG.PreventMatch, TAG.CancelOrigOnReject, TAG.RiskReset, TAG.RiskGroupID],
  // The lender of a short sale, routing strategies and closing sessions: allowed, and of no effect here.
  ...[5700, 9350, 9355, 9400, 25020],
];

// FIX 4.2 has no password; engines that send one borrow these from 4.3.
const CREDENTIAL_TAGS = [TAG.Username, TAG.Password];

const ADDED: ReadonlySet<number> = new Set([...CBOE_TAGS, ...CREDENTIAL_TAGS]);

/** The order mapping judges these, so that the member gets an order reject that names the choices. */
const JUDGED_LATER: ReadonlySet<number> = new Set([TAG.ExecInst, TAG.TimeInForce]);

function amended(
  type: string,
  required: readonly number[],
  added: readonly number[],
  addedGroups = {},
): [string, Layout] {
  const { allowed, groups } = FIX42.bodies.get(type) ?? layout([], []);
  return [type, layout(required, [...allowed, ...added], { ...Object.fromEntries(groups), ...addedGroups })];
}

/** FIX 4.2 with Cboe's tags, and without the standard's requirements that Cboe drops, such as HandlInst. */
export const VENUE_DICTIONARY: Dictionary = {
  bodies: new Map([
    ...FIX42.bodies,
    amended(MSG_TYPE.Logon, [TAG.EncryptMethod, TAG.HeartBtInt], CREDENTIAL_TAGS),
    amended(MSG_TYPE.NewOrderSingle, [TAG.ClOrdID, TAG.OrderQty, TAG.OrdType, TAG.Side, TAG.Symbol], CBOE_TAGS),
    amended(MSG_TYPE.OrderCancelRequest, [TAG.ClOrdID], [TAG.Capacity, TAG.ClearingFirm]),
    amended(MSG_TYPE.OrderCancelReplaceRequest, [TAG.ClOrdID, TAG.OrigClOrdID], CBOE_TAGS),
  ]),
  formats: new Map([
    ...FIX42.formats,
    ...each(decimal, [TAG.StepUpAmount, TAG.DiscretionAmount, TAG.DisplayRange]),
    ...each(character, [TAG.ExtExecInst, TAG.DisplayIndicator, TAG.AttributedQuote]),
    [TAG.CancelOrigOnReject, yesOrNo],
  ]),
  values: new Map([...FIX42.values].filter(([tag]) => !JUDGED_LATER.has(tag))),
  isTag: (tag) => FIX42.isTag(tag) || ADDED.has(tag),
};

const PURGE_TAGS: readonly number[] = [TAG.MassCancelInst, TAG.MassCancelID, TAG.MatchingUnit, TAG.RiskGroupIDCnt];

/** On a purge port, an Order Cancel Request is a Purge Request. */
export const PURGE_DICTIONARY: Dictionary = {
  ...VENUE_DICTIONARY,
  bodies: new Map([
    ...VENUE_DICTIONARY.bodies,
    amended(MSG_TYPE.OrderCancelRequest, [TAG.MassCancelInst], [...PURGE_TAGS, TAG.ClearingFirm], {
      [TAG.RiskGroupIDCnt]: [TAG.RiskGroupID],
    }),
  ]),
  formats: new Map([...VENUE_DICTIONARY.formats, ...each(whole, [TAG.MatchingUnit, TAG.RiskGroupIDCnt])]),
  isTag: (tag) => VENUE_DICTIONARY.isTag(tag) || PURGE_TAGS.includes(tag),
};
