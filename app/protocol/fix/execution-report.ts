import type { LoggedReport, ReportKind } from '../orders/logged.ts';
import { REASON } from '../orders/request.ts';
import type { FixMessage } from './message.ts';
import { MSG_TYPE, TAG } from './tags.ts';

const CORRECTED_PRICE = 9620;
const LAST_LIQUIDITY_IND = 851;

/** This gateway's ExecID: the day, the journal entry, the event and, for a fill, B for the buyer or S for the seller. */
const OWN_EXEC_ID = /^(\d+-\d+-\d+)[BS]?$/;
/** It marks in this way a reject that it made itself, without asking the engine. */
const OWN_REFUSAL = /^\d+-R\d+$/;

const BY_TRANS_TYPE: ReadonlyMap<string, ReportKind> = new Map([
  ['1', 'broken'],
  ['2', 'corrected'],
]);

const BY_EXEC_TYPE: ReadonlyMap<string | undefined, ReportKind> = new Map([
  ['0', 'accepted'],
  ['1', 'fill'],
  ['2', 'fill'],
  ['F', 'fill'],
  ['3', 'cancelled'],
  ['4', 'cancelled'],
  ['C', 'cancelled'],
  ['5', 'replaced'],
  ['8', 'rejected'],
  ['D', 'restated'],
  ['G', 'corrected'],
  ['H', 'broken'],
]);

/** Done for the day, and expired. */
const ENDED_BY_TIME = new Set<string | undefined>('3C');
const LIQUIDITY: Readonly<Record<string, string>> = { 1: 'A', 2: 'R', 3: 'X' };

type Outcome = Omit<LoggedReport, 'type' | 'session' | 'login' | 'terms'>;

/** What an Execution Report or a Trade Cancel/Correct tells. Nothing, if it is pending or only gives a status. */
export function readExecutionReport(message: FixMessage): Outcome | undefined {
  const execType = message.get(TAG.ExecType) ?? message.get(TAG.OrdStatus);
  const reason = reasonOf(message) ?? (ENDED_BY_TIME.has(execType) ? REASON.expired : undefined);
  const kind = kindOf(message, execType, reason);
  if (!kind) return undefined;
  const execId = message.get(TAG.ExecID) || undefined;
  const own = OWN_EXEC_ID.exec(execId ?? '')?.[1];
  const orderId = message.text(TAG.OrderID);
  const refId = message.get(TAG.ExecRefID);
  return {
    kind: OWN_REFUSAL.test(execId ?? '') ? 'refused' : kind,
    execId: own ?? execId,
    execRefId: OWN_EXEC_ID.exec(refId ?? '')?.[1] ?? refId,
    engineId: own && orderId?.includes(':') ? orderId : undefined,
    leaves: sharesIn(message, TAG.LeavesQty),
    withheld: kind === 'replaced' ? withheldIn(message) : undefined,
    qty: sharesIn(message, TAG.LastShares),
    price: (kind === 'corrected' && message.get(CORRECTED_PRICE)) || message.get(TAG.LastPx),
    liquidity: message.get(TAG.TradeLiquidityIndicator) ?? LIQUIDITY[Number(message.get(LAST_LIQUIDITY_IND))],
    reason,
    text: message.text(TAG.Text),
  };
}

export function reasonOf(message: FixMessage): string | undefined {
  return /^([A-Za-z]): /.exec(message.get(TAG.Text) ?? '')?.[1];
}

function kindOf(message: FixMessage, execType: string | undefined, reason: string | undefined): ReportKind | undefined {
  const transType = message.get(TAG.ExecTransType) ?? '0';
  if (transType !== '0' || message.type !== MSG_TYPE.ExecutionReport) return BY_TRANS_TYPE.get(transType);
  const kind = BY_EXEC_TYPE.get(execType);
  // Before FIX 4.2, an acknowledgment may carry the ExecType of a fill.
  if (kind === 'fill' && message.get(TAG.OrdStatus) === '0' && !sharesIn(message, TAG.LastShares)) return 'accepted';
  return kind === 'cancelled' && reason === REASON.routed ? 'routed' : kind;
}

function withheldIn(message: FixMessage): number | undefined {
  if (!message.get(TAG.PreventMatch)?.startsWith('d')) return undefined;
  const [total, filled, leaves] = [TAG.OrderQty, TAG.CumQty, TAG.LeavesQty].map((tag) => sharesIn(message, tag));
  return total === undefined || filled === undefined || leaves === undefined ? undefined : total - filled - leaves;
}

function sharesIn(message: FixMessage, tag: number): number | undefined {
  const text = message.get(tag) ?? '';
  return /^\d{1,15}(\.0*)?$/.test(text) ? Number(text) : undefined;
}
