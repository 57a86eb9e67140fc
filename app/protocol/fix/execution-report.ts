import type { Side } from '../../../engine/commands.ts';
import type { Decimal } from '../../../engine/price.ts';
import { SIDE, symbolOf } from '../orders/commands.ts';
import { REASON } from '../orders/request.ts';
import type { FixMessage } from './message.ts';
import { readTerms } from './requests.ts';
import { TAG } from './tags.ts';

export type ReportKind = 'accepted' | 'fill' | 'cancelled' | 'routed' | 'replaced' | 'restated' | 'rejected' | 'other';

export interface ReportedFill {
  readonly qty: number;
  /** As written, since another venue's log may be finer than $0.0001. */
  readonly price: Decimal;
  /** The same on both sides' reports of one trade. */
  readonly tradeId: string;
  /** Whether the order rested or came in, where the report says. */
  readonly role?: 'maker' | 'taker';
  /** The resting side was RPI interest. */
  readonly rpi: boolean;
}

/** An Execution Report as plain data. */
export interface ExecutionReport {
  readonly kind: ReportKind;
  readonly execId: string;
  readonly clOrdId: string;
  readonly origClOrdId?: string;
  readonly symbol?: string;
  readonly side?: Side;
  readonly price?: Decimal;
  readonly leaves?: number;
  readonly fill?: ReportedFill;
  /** Cboe's letter, where Text begins with one. */
  readonly reason?: string;
  readonly text?: string;
}

const KINDS: ReadonlyMap<string | undefined, ReportKind> = new Map([
  ['0', 'accepted'],
  ['1', 'fill'],
  ['2', 'fill'],
  ['F', 'fill'],
  ['4', 'cancelled'],
  ['C', 'cancelled'],
  ['5', 'replaced'],
  ['8', 'rejected'],
  ['D', 'restated'],
]);

export function readExecutionReport(message: FixMessage): ExecutionReport {
  const terms = readTerms(message);
  const leaves = Number(message.get(TAG.LeavesQty));
  const reason = reasonOf(message);
  const kind = kindOf(message, reason);
  return {
    kind,
    execId: message.get(TAG.ExecID) ?? '',
    clOrdId: terms.ClOrdID ?? '',
    origClOrdId: terms.OrigClOrdID,
    symbol: symbolOf(terms),
    side: terms.Side?.length === 1 ? SIDE[terms.Side] : undefined,
    price: terms.Price,
    leaves: Number.isNaN(leaves) ? undefined : leaves,
    fill: kind === 'fill' ? fillOf(message) : undefined,
    reason,
    text: message.text(TAG.Text),
  };
}

export function reasonOf(message: FixMessage): string | undefined {
  return /^([A-Za-z]): /.exec(message.get(TAG.Text) ?? '')?.[1];
}

function kindOf(message: FixMessage, reason: string | undefined): ReportKind {
  // Busts, corrections and answers to a status request report nothing new of the match.
  if ((message.get(TAG.ExecTransType) ?? '0') !== '0') return 'other';
  const kind = KINDS.get(message.get(TAG.ExecType) ?? message.get(TAG.OrdStatus)) ?? 'other';
  if (kind === 'fill' && !(Number(message.get(TAG.LastShares)) > 0)) return 'other';
  return kind === 'cancelled' && reason === REASON.routed ? 'routed' : kind;
}

function fillOf(message: FixMessage): ReportedFill {
  const liquidity = message.get(TAG.TradeLiquidityIndicator) ?? '';
  return {
    qty: Number(message.get(TAG.LastShares)),
    price: message.get(TAG.LastPx) ?? '',
    // This gateway ends the trade's id with B for the buyer and S for the seller.
    tradeId: (message.get(TAG.ExecID) ?? '').replace(/(?<=^\d+-\d+-\d+)[BS]$/, ''),
    role: liquidity[0] === 'A' ? 'maker' : liquidity[0] === 'R' ? 'taker' : undefined,
    rpi: liquidity[1] === 'E',
  };
}
