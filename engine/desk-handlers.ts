// The commands that come from the venue's own side: settings, mass cancels and breaks.
import type { Book } from './book.ts';
import type {
  BreakCommand,
  CancelAllCommand,
  MarketCommand,
  MemberCommand,
  RmoCommand,
  SymbolCommand,
} from './commands.ts';
import type { CancelReason } from './events.ts';
import { amount, type Order, sortByTime } from './order.ts';
import { NONE, toPrice, UNLIMITED } from './rank.ts';
import {
  checkBands,
  checkMarketSettings,
  checkMemberSettings,
  checkSettings,
  checkSymbolName,
  maxValueOf,
  type Rejection,
  rejection,
} from './rejections.ts';
import { enforceBounds, repriceAndMatch } from './repricing.ts';
import type { EngineState } from './state.ts';

export function onSymbol(state: EngineState, command: SymbolCommand): Rejection | null {
  const known = state.findBook(command.symbol);
  const { lowerBand, upperBand, shortSaleTest, stale, eligible } = command;
  const lower = lowerBand === undefined ? toPrice(known?.asks.priceBand ?? UNLIMITED) : amount(lowerBand) || null;
  const upper = upperBand === undefined ? toPrice(known?.bids.priceBand ?? UNLIMITED) : amount(upperBand) || null;
  const rejected = checkSymbolName(command) ?? checkSettings(command) ?? checkBands(lower, upper);
  if (rejected !== null) return rejected;

  const book = state.bookOf(command.symbol);
  book.listed = true;
  if (command.status !== undefined) book.halted = command.status === 'halted';
  if (command.tick !== undefined) book.setTick(amount(command.tick));
  book.roundLot = command.roundLot ?? book.roundLot;
  if (stale !== undefined) book.setStale(stale);
  book.eligible = eligible ?? book.eligible;
  if (eligible === false) for (const order of sortByTime(rpiInterestIn(book))) state.cancel(order, 'ineligible');
  if (lowerBand !== undefined || upperBand !== undefined || shortSaleTest !== undefined) {
    const isNewTest = shortSaleTest === true && !book.shortSaleTest;
    book.setBounds(lower, upper, shortSaleTest ?? book.shortSaleTest);
    enforceBounds(state, book, isNewTest);
  }
  repriceAndMatch(state, book);
  return null;
}

function rpiInterestIn(book: Book): Order[] {
  return ordersIn(book).filter((order) => order.rpi);
}

export function onMarket(state: EngineState, command: MarketCommand): Rejection | null {
  const rejected = checkMarketSettings(command);
  if (rejected !== null) return rejected;
  const { market } = state;
  const { status = market.status, collar, listedOnly = market.listedOnly } = command;
  market.status = status;
  market.listedOnly = listedOnly;
  if (collar !== undefined) market.collar = amount(String(collar));
  if (status === 'open') for (const book of state.books) if (book.pendingMatch !== null) repriceAndMatch(state, book);
  return null;
}

export function onMember(state: EngineState, command: MemberCommand): Rejection | null {
  const rejected = checkMemberSettings(command);
  if (rejected !== null) return rejected;
  const { member } = command;
  const was = state.memberOf(member);
  const { status = was.status, maxQty = was.maxQty } = command;
  const maxValue = command.maxValue === undefined ? was.maxValue : maxValueOf(command.maxValue);
  state.members.set(member, { status, maxQty, maxValue });
  if (status === was.status) return null;
  if (status === 'active') {
    for (const [id, owner] of state.blockedOrders) if (owner === member) state.blockedOrders.delete(id);
    return null;
  }
  const orders = state.ordersByMember().of(member);
  for (const { id } of sortByTime(orders)) state.blockedOrders.set(id, member);
  cancelTogether(state, orders, 'blocked');
  return null;
}

export function onRmo(state: EngineState, { member, status, principal = false }: RmoCommand): void {
  state.rmos.set(member, { status, principal });
  if (status !== 'approved') cancelTogether(state, state.retailOrders.of(member), 'not-rmo');
}

export function onCancelAll(state: EngineState, command: CancelAllCommand): Rejection | null {
  const { member, symbol } = command;
  if (member === '' || symbol === '') {
    return rejection('invalid', `The ${member === '' ? 'member' : 'symbol'} is empty. Leave it out to mean any.`);
  }
  const fits = ({ entered }: Order): boolean =>
    entered.member === (member ?? entered.member) && entered.symbol === (symbol ?? entered.symbol);
  cancelTogether(state, candidatesFor(state, command).filter(fits), 'mass-cancel');
  return null;
}

function candidatesFor(state: EngineState, { member, symbol, ids }: CancelAllCommand): Order[] {
  if (ids !== undefined) return [...new Set(ids)].flatMap((id) => state.orders.get(id) ?? []);
  if (symbol === undefined) return member === undefined ? state.orders.values() : state.ordersByMember().of(member);
  const book = state.findBook(symbol);
  return book === undefined ? [] : ordersIn(book);
}

function ordersIn({ bids, asks }: Book): Order[] {
  return [bids, asks].flatMap((side) => [...side.rankedDownTo(NONE), ...side.suspendedPegs()]);
}

/** Cancels every order before any book reprices, so that none of them can trade in between. */
export function cancelTogether(state: EngineState, orders: Order[], reason: CancelReason): void {
  for (const order of sortByTime(orders)) state.cancel(order, reason);
  for (const book of new Set(orders.map((order) => order.side.book))) repriceAndMatch(state, book);
}

export function onBreak(state: EngineState, { symbol, tradeId }: BreakCommand): Rejection | null {
  const broken = state.findBook(symbol)?.trades?.break(tradeId) ?? 'unknown';
  if (broken === 'unknown') return rejection('invalid', `${symbol} has no trade ${tradeId}, so it cannot be broken.`);
  if (broken === 'already-broken') return rejection('invalid', `Trade ${tradeId} in ${symbol} is already broken.`);
  state.emit({ type: 'broken', seq: state.seq, tradeId, symbol, ...broken });
  return null;
}
