import type { Command, Engine, OrderCommand, QuoteView, RejectedEvent, Rulebook } from '../../../../engine/index.ts';
import type { Origin } from '../../../formats/common/records.ts';
import { dollars, shares } from '../../../runtime/wording.ts';
import { breachOf, type TradeContext } from './breaches.ts';
import { forbiddenBy } from './controls.ts';
import type { Mismatch, RecordedTrade } from './match-fills.ts';
import type { RecordedOutcome } from './recorded-outcome.ts';
import type { FindingKind } from './vocabulary.ts';

/** A finding's kind and text, before any doubts about the files are added. */
export interface Discrepancy extends Partial<Pick<Origin, 'file' | 'line'>> {
  readonly kind: FindingKind;
  readonly text: string;
  readonly symbol?: string;
  /** The orders involved, the one that came in first. */
  readonly orders: readonly string[];
}

/** The market that a command met. */
export interface MarketBefore {
  readonly rulebook: Rulebook;
  /** As it stood before the command. */
  readonly engine: Engine;
  /** There is none for a trade whose incoming order the files lack. */
  readonly command: Command | undefined;
  readonly away: QuoteView | undefined;
}

/** The record and the rules disagree on whether the command was to be taken at all. */
export function admissionDiscrepancy(
  command: Command,
  rejected: RejectedEvent | undefined,
  reported: RecordedOutcome,
): Discrepancy | undefined {
  if (!('id' in command)) return undefined;
  const { id } = command;
  const what = command.type === 'order' ? `order ${id}` : `the ${command.type} of order ${id}`;
  if (reported.rejection && !rejected) {
    const { file, line, text: reason } = reported.rejection;
    const text = `The venue rejected ${what}${reason && ` ("${reason}")`}. The rules accept it.`;
    return { kind: 'wrong-rejection', text, orders: [id], file, line };
  }
  const taken = rejected && takenAt(command, rejected, reported);
  if (!taken) return undefined;
  const from = command.type === 'order' ? ` from ${command.member}` : '';
  const traded = reported.trades.reduce((sum, { taker, qty }) => sum + (taker === id ? qty : 0), 0);
  const outcome = `The venue accepted ${what}${from}${traded > 0 ? `, and it traded ${shares(traded)}` : ''}`;
  const kind = rejected.reason === 'not-rmo' ? 'non-rmo' : 'wrong-acceptance';
  return {
    kind,
    text: `${outcome}. The rules reject it: ${rejected.text}`,
    orders: [id],
    file: taken.file,
    line: taken.line,
  };
}

/** Where the record shows that the venue took a command that the rules reject. */
function takenAt(
  command: Command,
  { reason }: RejectedEvent,
  { acceptance, rejection, trades }: RecordedOutcome,
): Pick<Origin, 'file' | 'line'> | undefined {
  if (command.type === 'order') return acceptance ?? trades.find(({ taker }) => taker === command.id);
  // A log that begins in the middle of a day is full of replaces of orders that it never entered.
  return reason === 'unknown-order' || rejection ? undefined : acceptance;
}

/** A mismatch that is also a trade-through, or lacks price improvement, is reported as that. */
export function fillDiscrepancy(market: MarketBefore, { kind, qty, recorded, ruled }: Mismatch): Discrepancy {
  const record = recorded ? `The record has ${tradeText(recorded, qty)}.` : 'The record has no such trade.';
  const rules = ruled ? `The rules give ${tradeText(ruled, qty)}.` : 'The rules give no such trade.';
  const breach = recorded && breachOf(contextOf(market, recorded), recorded.price);
  // The book before a quote or a setting does not show the bands and NBB that its trades met.
  const isOrder = market.command?.type === 'order' || market.command?.type === 'replace';
  const control =
    isOrder &&
    recorded &&
    forbiddenBy(market.engine, recorded, entered(market, recorded.taker), entered(market, recorded.maker));
  const orders = [recorded?.taker, ruled?.taker, recorded?.maker, ruled?.maker].filter((id) => typeof id === 'string');
  return {
    kind: breach?.kind ?? kind,
    text: (recorded ? [record, breach?.text, control, rules] : [rules, record]).filter(Boolean).join(' '),
    symbol: (ruled ?? recorded)?.symbol,
    orders: [...new Set(orders)],
    file: recorded?.file,
    line: recorded?.line,
  };
}

/** Where the files lack an order, its report may still say what kind it was. */
export function contextOf(market: MarketBefore, { symbol, taker, maker, logged }: RecordedTrade): TradeContext {
  const makerSide = logged?.side && (logged.side === 'buy' ? 'sell' : 'buy');
  return {
    rulebook: market.rulebook,
    away: market.away,
    nbbo: market.engine.symbol(symbol)?.nbbo,
    taker: entered(market, taker) ?? (logged?.isTypeOne ? { retail: 1 } : undefined),
    maker: entered(market, maker) ?? (makerSide && { side: makerSide, rpi: logged?.isRpi }),
  };
}

export function entered(
  { engine, command }: Pick<MarketBefore, 'engine' | 'command'>,
  id: string | null,
): OrderCommand | undefined {
  if (command?.type === 'order' && command.id === id) return command;
  return id === null ? undefined : engine.order(id)?.entered;
}

export function tradeText(
  { taker, maker, price }: Pick<RecordedTrade, 'taker' | 'maker' | 'price'>,
  qty: number,
): string {
  const parties = taker && maker ? `order ${taker} trading with order ${maker}` : `order ${taker ?? maker} trading`;
  return `${parties}, ${shares(qty)} at ${dollars(price)}`;
}
