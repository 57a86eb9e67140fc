import { checkLimit, checkOrder } from './admission.ts';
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
import type { CancelReason } from './events.ts';
import { amount, Order, sortByTime } from './order.ts';
import {
  checkSettings,
  checkShares,
  checkSymbolName,
  priceRejection,
  type Rejection,
  rejection,
} from './rejections.ts';
import { repriceAndMatch } from './repricing.ts';
import type { EngineState } from './state.ts';
import { enter } from './trading.ts';

const DUPLICATE_ID = rejection('duplicate-id', 'An order with this id is still live. Use another id.');
const UNKNOWN_ORDER = rejection(
  'unknown-order',
  'No live order has this id. It may have been filled or cancelled already.',
);

/** Carries out a command. Each handler runs all of its checks before it changes anything. */
export function handle(state: EngineState, command: Command): void {
  switch (command.type) {
    case 'order':
      state.rejectIf(command.id, onOrder(state, command));
      break;
    case 'cancel':
      state.rejectIf(command.id, onCancel(state, command));
      break;
    case 'quote':
      state.rejectIf(command.symbol, onQuote(state, command));
      break;
    case 'replace':
      state.rejectIf(command.id, onReplace(state, command));
      break;
    case 'symbol':
      state.rejectIf(command.symbol, onSymbol(state, command));
      break;
    case 'rmo':
      onRmo(state, command);
      break;
    case 'close':
      cancelAll(state, state.orders.values(), 'close');
      break;
    default:
      throw new Error(`Not a command: ${JSON.stringify(command satisfies never)}`);
  }
}

function onOrder(state: EngineState, command: OrderCommand): Rejection | null {
  const { id, symbol } = command;
  const known = state.findBook(symbol);
  const book = known ?? new Book(symbol, state.rulebook);
  const order = new Order(command, book.side(command.side));
  if (state.orders.get(id, order.hash) !== undefined) return DUPLICATE_ID;
  if (book.halted) return haltRejection(book);
  const rejected = checkOrder(order, order.retail === undefined ? undefined : state.rmos.get(command.member));
  if (rejected !== null) return rejected;

  if (known === undefined) state.addBook(book);
  state.emit({ type: 'accepted', seq: state.seq, id, symbol });
  enter(state, order, 'order');
  repriceAndMatch(state, book);
  return null;
}

function onCancel(state: EngineState, { id }: CancelCommand): Rejection | null {
  const order = state.orders.get(id);
  if (order === undefined) return UNKNOWN_ORDER;
  state.cancel(order, 'requested');
  repriceAndMatch(state, order.side.book);
  return null;
}

function onReplace(state: EngineState, command: ReplaceCommand): Rejection | null {
  const order = state.orders.get(command.id);
  if (order === undefined) return UNKNOWN_ORDER;
  const { id, side } = order;
  const { qty = order.qty, price } = command;
  const limit = price === undefined ? order.limit : side.sign * amount(price);
  if (side.book.halted) return haltRejection(side.book);
  if (command.qty === undefined && price === undefined)
    return rejection('invalid', 'A replace needs a qty or a price.');
  if (price !== undefined && !(amount(price) > 0)) return priceRejection('price', price);
  const rejected = checkShares('quantity', qty, 0) ?? (limit === order.limit ? null : checkLimit(order, limit));
  if (rejected !== null) return rejected;

  const leaves = order.leaves + qty - order.qty;
  if (leaves <= 0) state.cancel(order, 'replaced-to-filled');
  else {
    state.emit({ type: 'replaced', seq: state.seq, id, symbol: side.book.symbol, leaves });
    order.qty = qty;
    if (limit === order.limit && leaves <= order.leaves) {
      side.shrink(order, leaves, Math.min(order.displayedQty, leaves));
    } else {
      state.remove(order);
      order.limit = limit;
      order.leaves = leaves;
      enter(state, order, 'replace');
    }
  }
  repriceAndMatch(state, side.book);
  return null;
}

function onQuote(state: EngineState, command: QuoteCommand): Rejection | null {
  const bid = command.bid === undefined ? null : amount(command.bid);
  const ask = command.ask === undefined ? null : amount(command.ask);
  if (bid !== null && !(bid > 0)) return priceRejection('bid', command.bid);
  if (ask !== null && !(ask > 0)) return priceRejection('ask', command.ask);
  const rejected = checkSymbolName(command);
  if (rejected !== null) return rejected;
  const book = state.bookOf(command.symbol);
  book.setAway(bid, ask);
  repriceAndMatch(state, book);
  return null;
}

function onSymbol(state: EngineState, command: SymbolCommand): Rejection | null {
  const rejected = checkSymbolName(command) ?? checkSettings(command);
  if (rejected !== null) return rejected;
  const book = state.bookOf(command.symbol);
  if (command.status !== undefined) book.halted = command.status === 'halted';
  if (command.tick !== undefined) book.setTick(amount(command.tick));
  book.roundLot = command.roundLot ?? book.roundLot;
  repriceAndMatch(state, book);
  return null;
}

function onRmo(state: EngineState, { member, status, principal = false }: RmoCommand): void {
  state.rmos.set(member, { status, principal });
  if (status !== 'approved') cancelAll(state, state.retailOrders.of(member), 'not-rmo');
}

/** Cancels every order before any book reprices, so that none of them can trade in between. */
function cancelAll(state: EngineState, orders: Order[], reason: CancelReason): void {
  for (const order of sortByTime(orders)) state.cancel(order, reason);
  for (const book of new Set(orders.map((order) => order.side.book))) repriceAndMatch(state, book);
}

function haltRejection({ symbol }: Book): Rejection {
  return rejection('halted', `${symbol} is halted. Orders can only be cancelled until trading resumes.`);
}
