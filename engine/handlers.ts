import { checkAmendment, checkOrder, checkRetail } from './admission.ts';
import { Book } from './book.ts';
import type { CancelCommand, Command, OrderCommand, QuoteCommand, ReplaceCommand } from './commands.ts';
import { blockedRejection, checkControls, checkStatus } from './controls.ts';
import { cancelTogether, onBreak, onCancelAll, onMarket, onMember, onRmo, onSymbol } from './desk-handlers.ts';
import { amount, Order } from './order.ts';
import { UNLIMITED } from './rank.ts';
import { checkSymbolName, priceRejection, type Rejection, rejection } from './rejections.ts';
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
      cancelTogether(state, state.orders.values(), 'close');
      break;
    case 'cancel-all':
      state.rejectIf(command.type, onCancelAll(state, command));
      break;
    case 'member':
      state.rejectIf(command.member, onMember(state, command));
      break;
    case 'market':
      state.rejectIf(command.type, onMarket(state, command));
      break;
    case 'break':
      state.rejectIf(command.tradeId, onBreak(state, command));
      break;
    default:
      throw new Error(`Not a command: ${JSON.stringify(command satisfies never)}`);
  }
}

function onOrder(state: EngineState, command: OrderCommand): Rejection | null {
  const { id, symbol } = command;
  const known = state.findBook(symbol);
  const book = known ?? new Book(symbol, state.rulebook, state.market);
  const order = new Order(command, book.side(command.side));
  if (state.orders.get(id, order.hash) !== undefined) return DUPLICATE_ID;
  const member = state.memberOf(command.member);
  const rejected =
    checkStatus(order, member) ??
    checkOrder(order, order.retail === undefined ? undefined : state.rmos.get(command.member)) ??
    checkControls(order, order.qty, order.limit, member);
  if (rejected !== null) return rejected;

  if (known === undefined) state.addBook(book);
  if (state.blockedOrders.size > 0) state.blockedOrders.delete(id);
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
  if (order === undefined) {
    const blocked = state.blockedOrders.get(command.id);
    return blocked === undefined ? UNKNOWN_ORDER : blockedRejection(blocked);
  }
  const { id, side } = order;
  const { qty = order.qty, price } = command;
  const limit = command.toMarket ? UNLIMITED : price === undefined ? order.limit : side.sign * amount(price);
  const leaves = order.leaves + qty - order.qty;
  const member = state.memberOf(order.entered.member);
  const rejected =
    checkStatus(order, member) ??
    checkAmendment(command, order, limit) ??
    // One that cancels the order is not held to what a new order would be.
    (leaves <= 0
      ? null
      : (checkRetail(order, state.rmos.get(order.entered.member)) ?? checkControls(order, qty, limit, member)));
  if (rejected !== null) return rejected;

  if (leaves <= 0) state.cancel(order, 'replaced-to-filled');
  else {
    state.emit({ type: 'replaced', seq: state.seq, id, symbol: side.book.symbol, leaves });
    order.qty = qty;
    if (limit === order.limit && leaves <= order.leaves && !changesPlacement(command, order)) {
      order.amend(command);
      side.shrink(order, leaves, Math.min(order.displayedQty, leaves));
    } else {
      state.remove(order);
      order.amend(command);
      order.limit = order.workingLimit = limit;
      order.leaves = leaves;
      enter(state, order, 'replace');
    }
  }
  repriceAndMatch(state, side.book);
  return null;
}

/** Whether it gives an order its first reserve, or brings it under or out of a short-sale price test. */
function changesPlacement({ maxFloor, short }: ReplaceCommand, order: Order): boolean {
  if (maxFloor && order.maxFloor === 0) return true;
  return short !== undefined && order.side.book.shortSaleTest && (short === 'short') !== order.isShort;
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
  if (book.stale) book.setStale(false);
  repriceAndMatch(state, book);
  return null;
}
