import type { Command } from '../../../../engine/commands.ts';
import type { MarketChange } from '../../../formats/common/records.ts';
import { capitalised, counted, decimalText, dollars, listed, orderText, shares } from '../../../runtime/wording.ts';
import { fillsOf, type StoredStep } from './steps.ts';

/** What came in, as a sentence without its full stop. */
export function inputText({ input, presumed }: Pick<StoredStep, 'input' | 'presumed'>): string {
  switch (input.type) {
    case 'order':
      return `${input.member} entered order ${input.id}, ${orderText(input)}`;
    case 'cancel':
      return presumed
        ? `The venue reported order ${input.id} cancelled, with no request in the files`
        : `A request came to cancel order ${input.id}`;
    case 'replace': {
      const terms = [
        input.qty !== undefined && shares(input.qty),
        input.price !== undefined && decimalText(input.price),
        input.toMarket && 'the market',
      ];
      const changes = [
        terms.filter(Boolean).join(' at '),
        input.maxFloor && `show ${shares(input.maxFloor)}`,
        input.short && `sell ${input.short === 'exempt' ? 'short exempt' : input.short}`,
      ];
      return `A request came to change order ${input.id} to ${changes.filter(Boolean).join(', and to ')}`;
    }
    case 'quote': {
      const [bid, ask] = [
        input.bid ? decimalText(input.bid) : 'no bid',
        input.ask ? decimalText(input.ask) : 'no offer',
      ];
      return `The away markets quoted ${input.symbol} ${bid} × ${ask}`;
    }
    case 'rmo':
      return `The RMO status of ${input.member} ${presumed ? 'is presumed from the log to be' : 'became'} ${input.status}`;
    case 'symbol':
      return symbolText(input);
    case 'close':
      return presumed ? 'The day ended, since the logs go on to a later one' : 'The day closed';
    case 'cancel-all': {
      const which = input.ids ? counted(input.ids.length, 'named order') : 'every order';
      return `A request came to cancel ${which}${input.member ? ` of ${input.member}` : ''}${input.symbol ? ` in ${input.symbol}` : ''}`;
    }
    case 'member':
      return settingsText(input.member, [
        input.status && `status ${input.status}`,
        amountText('share limit', input.maxQty, String),
        amountText('value limit', input.maxValue, decimalText),
      ]);
    case 'market':
      return settingsText('The market', [
        input.status && `status ${input.status}`,
        amountText('collar', input.collar, (percent) => `${percent}%`),
        flagText(input.listedOnly, 'listed symbols only', 'any symbol'),
      ]);
    case 'break':
      return `${presumed ? 'The venue broke' : 'A request came to break'} trade ${input.tradeId} in ${input.symbol}`;
    default:
      return changeText(input);
  }
}

/** What came of it, in a few words, where that is more than the input says. */
export function outcomeText({ events }: Pick<StoredStep, 'events'>): string {
  const fills = fillsOf(events);
  const prices = [...new Set(fills.map(({ price }) => dollars(price)))];
  const traded = fills.reduce((sum, { qty }) => sum + qty, 0);
  const parts =
    fills.length > 0
      ? [`traded ${shares(traded)} at ${prices.length > 3 ? `${prices.length} prices` : listed(prices)}`]
      : [];
  const [cancelled, repriced] = [
    events.filter((event) => event.type === 'cancelled'),
    events.filter(({ type }) => type === 'repriced'),
  ];
  for (const event of events) {
    if (event.type === 'rejected') parts.push(`rejected (${event.reason})`);
    else if (event.type === 'routed') parts.push(`routed ${shares(event.qty)}`);
    else if (event.type === 'broken') parts.push(`broke ${shares(event.qty)} at ${dollars(event.price)}`);
    else if (event.type === 'print') parts.push(`traded ${shares(event.qty)} at ${dollars(event.price)}`);
    else if (event.type === 'rli') parts.push(`RLI ${event.side === 'none' ? 'off' : event.side}`);
  }
  if (cancelled[0])
    parts.push(`cancelled ${cancelled.length > 1 ? counted(cancelled.length, 'order') : shares(cancelled[0].qty)}`);
  if (repriced.length > 0) parts.push(`repriced ${counted(repriced.length, 'order')}`);
  return capitalised(parts.slice(0, 6).join('; '));
}

function symbolText(command: Extract<Command, { type: 'symbol' }>): string {
  const { symbol, status, tick, roundLot } = command;
  return settingsText(symbol, [
    status && `status ${status}`,
    tick && `tick ${decimalText(tick)}`,
    roundLot ? `round lot ${roundLot}` : undefined,
    amountText('lower band', command.lowerBand, decimalText),
    amountText('upper band', command.upperBand, decimalText),
    flagText(command.shortSaleTest, 'short-sale price test on', 'short-sale price test off'),
    flagText(command.stale, 'quote stale', 'quote not stale'),
    flagText(command.eligible, 'inside the Program', 'outside the Program'),
  ]);
}

function settingsText(subject: string, settings: readonly (string | undefined)[]): string {
  return `${subject} was set to ${settings.filter(Boolean).join(', ') || 'its defaults'}`;
}

/** For a setting in which 0 means none. */
function amountText<Amount>(
  name: string,
  amount: Amount | undefined,
  text: (amount: Amount) => string,
): string | undefined {
  if (amount === undefined) return undefined;
  return Number(amount) === 0 ? `no ${name}` : `${name} ${text(amount)}`;
}

function flagText(flag: boolean | undefined, on: string, off: string): string | undefined {
  return flag === undefined ? undefined : flag ? on : off;
}

const BROKEN = '. That trade was later broken or corrected, and is in no total';

function changeText(change: MarketChange): string {
  switch (change.type) {
    case 'add':
      return `Order ${change.id} was added to ${change.side} ${shares(change.qty)} at ${dollars(change.price)}`;
    case 'reduce':
      return `Order ${change.id} was reduced by ${shares(change.qty)}`;
    case 'delete':
      return `Order ${change.id} was removed`;
    case 'modify':
      return `Order ${change.id} was changed to ${shares(change.qty)} at ${dollars(change.price)}`;
    case 'execute':
      return `Order ${change.id} was executed for ${shares(change.qty)}${change.broken ? BROKEN : ''}`;
    case 'trade':
      return `A trade of ${shares(change.qty)} at ${dollars(change.price)} was reported${change.broken ? BROKEN : ''}`;
    case 'clear':
      return 'The book was cleared';
    case 'levels':
      return `The quote in ${change.symbol} was updated${change.venue && ` by ${change.venue}`}`;
    case 'status':
      return `${change.symbol} is ${change.status}`;
    case 'rli':
      return `The RLI in ${change.symbol} was published as ${change.side}`;
    case 'none':
      return 'A message changed nothing';
  }
}
