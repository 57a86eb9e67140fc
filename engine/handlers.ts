import { limitFault, orderFault } from './admission.ts';
import { Book } from './book.ts';
import type {
  CancelCommand,
  Command,
  OrderCommand,
  QuoteCommand,
  ReplaceCommand,
  RmoCommand,
  SymbolCommand,
} from './commands.ts';
import type { CancelReason, RejectedEvent } from './events.ts';
import type { Ledger } from './ledger.ts';
import { amount, byTime, Order } from './order.ts';
import { settle } from './repricing.ts';
import { enter } from './trading.ts';
import { type Fault, fault, priceFault, settingsFault, sharesFault, symbolNameFault } from './values.ts';

const DUPLICATE_ID = fault('duplicate-id', 'An order with this id is still live. Use another id.');
const UNKNOWN_ORDER = fault(
  'unknown-order',
  'No live order has this id. It may have been filled or cancelled already.',
);

/** Carries out a command. A handler finds any fault before it changes anything. */
export function handle(ledger: Ledger, command: Command): void {
  switch (command.type) {
    case 'order':
      ledger.rejectIf(command.id, onOrder(ledger, command));
      break;
    case 'cancel':
      ledger.rejectIf(command.id, onCancel(ledger, command));
      break;
    case 'quote':
      ledger.rejectIf(command.symbol, onQuote(ledger, command));
      break;
    case 'replace':
      ledger.rejectIf(command.id, onReplace(ledger, command));
      break;
    case 'symbol':
      ledger.rejectIf(command.symbol, onSymbol(ledger, command));
      break;
    case 'rmo':
      onRmo(ledger, command);
      break;
    case 'close':
      cancelAll(ledger, cancelledBy(ledger, command), 'close');
      break;
    default:
      throw new Error(`Not a command: ${JSON.stringify(command satisfies never)}`);
  }
}

function onOrder(ledger: Ledger, command: OrderCommand): Fault | null {
  const { id, symbol } = command;
  const known = ledger.books.get(symbol);
  const book = known ?? new Book(symbol, ledger.rulebook);
  const order = new Order(command, book.side(command.side));
  if (ledger.orders.get(id, order.hash) !== undefined) return DUPLICATE_ID;
  if (book.halted) return haltedFault(book);
  const refusal = orderFault(order, order.retail === undefined ? undefined : ledger.rmos.get(command.member));
  if (refusal !== null) return refusal;

  if (known === undefined) ledger.books.set(symbol, book);
  ledger.emit({ type: 'accepted', seq: ledger.seq, id, symbol });
  enter(ledger, order, 'order');
  settle(ledger, book);
  return null;
}

function onCancel(ledger: Ledger, { id }: CancelCommand): Fault | null {
  const order = ledger.orders.get(id);
  if (order === undefined) return UNKNOWN_ORDER;
  ledger.cancel(order, 'requested');
  settle(ledger, order.side.book);
  return null;
}

function onReplace(ledger: Ledger, command: ReplaceCommand): Fault | null {
  const order = ledger.orders.get(command.id);
  if (order === undefined) return UNKNOWN_ORDER;
  const { id, side } = order;
  const { qty = order.qty, price } = command;
  const limit = price === undefined ? order.limit : side.sign * amount(price);
  if (side.book.halted) return haltedFault(side.book);
  if (command.qty === undefined && price === undefined) return fault('invalid', 'A replace needs a qty or a price.');
  if (price !== undefined && !(amount(price) > 0)) return priceFault('price', price);
  const refusal = sharesFault('quantity', qty, 0) ?? (limit === order.limit ? null : limitFault(order, limit));
  if (refusal !== null) return refusal;

  const leaves = order.leaves + qty - order.qty;
  if (leaves <= 0) ledger.cancel(order, 'replaced-to-filled');
  else {
    ledger.emit({ type: 'replaced', seq: ledger.seq, id, symbol: side.book.symbol, leaves });
    order.qty = qty;
    if (limit === order.limit && leaves <= order.leaves) {
      side.shrink(order, leaves, Math.min(order.displayedQty, leaves));
    } else {
      ledger.remove(order);
      order.limit = limit;
      order.leaves = leaves;
      enter(ledger, order, 'replace');
    }
  }
  settle(ledger, side.book);
  return null;
}

function onQuote(ledger: Ledger, command: QuoteCommand): Fault | null {
  const bid = command.bid === undefined ? null : amount(command.bid);
  const ask = command.ask === undefined ? null : amount(command.ask);
  if (bid !== null && !(bid > 0)) return priceFault('bid', command.bid);
  if (ask !== null && !(ask > 0)) return priceFault('ask', command.ask);
  const refusal = symbolNameFault(command);
  if (refusal !== null) return refusal;
  const book = ledger.bookOf(command.symbol);
  book.setAway(bid, ask);
  settle(ledger, book);
  return null;
}

function onSymbol(ledger: Ledger, command: SymbolCommand): Fault | null {
  const refusal = symbolNameFault(command) ?? settingsFault(command);
  if (refusal !== null) return refusal;
  const book = ledger.bookOf(command.symbol);
  if (command.status !== undefined) book.halted = command.status === 'halted';
  if (command.tick !== undefined) book.setTick(amount(command.tick));
  book.roundLot = command.roundLot ?? book.roundLot;
  settle(ledger, book);
  return null;
}

function onRmo(ledger: Ledger, command: RmoCommand): void {
  const { member, status, principal = false } = command;
  ledger.rmos.set(member, { status, principal });
  cancelAll(ledger, cancelledBy(ledger, command), 'not-rmo');
}

/** The resting orders that a command cancels across all symbols, earliest first. */
export function cancelledBy(ledger: Ledger, command: Command): Order[] {
  if (command.type === 'close') return ledger.orders.values().sort(byTime);
  if (command.type !== 'rmo' || command.status === 'approved') return [];
  return [...ledger.retailOrders].filter((order) => order.entered.member === command.member).sort(byTime);
}

/** For a caller that splits symbols between engines, and finds an order's id live in another. */
export function duplicateIdEvent(seq: number, id: string): RejectedEvent {
  return { type: 'rejected', seq, id, reason: DUPLICATE_ID.reason, text: DUPLICATE_ID.text };
}

/** All leave before any book settles, so that none of them trades on its way out. */
function cancelAll(ledger: Ledger, orders: Order[], reason: CancelReason): void {
  for (const order of orders) ledger.cancel(order, reason);
  for (const book of new Set(orders.map((order) => order.side.book))) settle(ledger, book);
}

function haltedFault({ symbol }: Book): Fault {
  return fault('halted', `${symbol} is halted. Orders can only be cancelled until trading resumes.`);
}
