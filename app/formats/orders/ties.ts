import { parsePrice } from '../../../engine/price.ts';
import { isImmediate, type LoggedMessage, type LoggedReport, memberOf, roleOf } from '../../protocol/orders/logged.ts';
import { NANOS_PER_MS, type Nanos } from '../../runtime/time/instant.ts';
import { type Answered, clOrdIdOf } from './answers.ts';
import { keyOf } from './window.ts';

export interface Tied extends Answered {
  /** Entries of one run keep their order. */
  readonly run: number;
  /** Only the venue's ids, or nothing at all, put it before or after another log's request of the same instant. */
  isPresumed: boolean;
}

interface Lane {
  readonly nodes: Node[];
  next: number;
}

interface Node {
  readonly tied: Tied;
  readonly lane: Lane;
  readonly at: number;
  readonly message: LoggedMessage | undefined;
  /** The member and the ClOrdID. */
  readonly subject: string;
  /** The venue's answer that places a request, or that stands in for one that the logs lack. */
  readonly answer: LoggedReport | undefined;
  readonly isRequest: boolean;
  /** The latest request before it in its lane. */
  readonly after: Node | undefined;
  /** For a fill, every report of its trade. */
  trade?: readonly Node[];
}

/** More fills than this that merely look alike say nothing about which are one trade. */
const MOST_REPORTS_OF_A_TRADE = 8;

/**
 * Orders the entries of one instant. Each log keeps its own order, and a trade's reports tie the logs together: what
 * the resting order's log has before the fill came before the incoming order. The venue's ids settle the rest.
 */
export function orderTies(entries: readonly Tied[]): readonly Tied[] {
  if (entries.every(({ run }) => run === entries[0]?.run)) return entries;
  const lanes = lanesOf(entries);
  const nodes = lanes.flatMap((lane) => lane.nodes);
  const requests = Map.groupBy(
    nodes.filter(({ isRequest }) => isRequest),
    ({ subject }) => subject,
  );
  linkTrades(nodes);
  const isDue = (node: Node): boolean =>
    !node.isRequest &&
    (node.trade ?? []).every(({ after }) => !after || isDone(after)) &&
    (requests.get(node.subject) ?? []).every(
      (request) => request.lane === node.lane || isDone(request) || !isAbout(node, request),
    );

  const ordered: Tied[] = [];
  while (ordered.length < entries.length) {
    const heads = lanes.flatMap((lane) => lane.nodes[lane.next] ?? []);
    let node: Node | undefined = heads.find(isDue) ?? nextRequest(heads) ?? heads[0];
    while (node) {
      ordered.push(node.tied);
      node = node.lane.nodes[++node.lane.next];
      if (node && !isDue(node)) break;
    }
  }
  return ordered;
}

function lanesOf(entries: readonly Tied[]): Lane[] {
  const answered = new Set(entries.flatMap(({ answer }) => (answer ? answerKey(answer.message) : [])));
  return Array.from(Map.groupBy(entries, ({ run }) => run).values(), (own) => {
    const lane: Lane = { nodes: [], next: 0 };
    let after: Node | undefined;
    for (const [at, tied] of own.entries()) {
      const { entry } = tied;
      const message = entry.kind === 'message' ? entry.message : undefined;
      const standsIn = message?.type === 'report' && impliesRequest(message) && !answered.has(answerKey(message));
      if (standsIn) answered.add(answerKey(message));
      const node: Node = {
        tied,
        lane,
        at,
        message,
        subject: message ? keyOf(memberOf(tied.answer?.message ?? message), clOrdIdOf(message)) : '',
        answer: standsIn ? message : tied.answer?.message,
        isRequest: standsIn || message?.type === 'request' || entry.kind === 'command',
        after,
      };
      if (node.isRequest) after = node;
      lane.nodes.push(node);
    }
    return lane;
  });
}

function impliesRequest({ kind, terms, reason }: LoggedReport): boolean {
  return (
    kind === 'accepted' || kind === 'replaced' || (kind === 'cancelled' && (!!terms.OrigClOrdID || reason === 'U'))
  );
}

function answerKey(report: LoggedReport): string {
  return keyOf(report.kind, memberOf(report), clOrdIdOf(report));
}

/** A BOE cancel shares its order's ClOrdID, and does not cause that order's fills. */
function isAbout(report: Node, request: Node): boolean {
  return !['cancel', 'cancelled'].includes(request.message?.kind ?? '') || report.message?.kind === 'cancelled';
}

/** By ExecID where the two parties get the same one, and otherwise by size and price. */
function linkTrades(nodes: readonly Node[]): void {
  const fillOf = (node: Node): LoggedReport => node.message as LoggedReport;
  const fills = nodes.filter(({ message }) => message?.kind === 'fill');
  const unlinked: Node[] = [];
  const link = (trade: Node[]): void => {
    if (trade.length <= MOST_REPORTS_OF_A_TRADE) for (const node of trade) node.trade = trade;
  };
  for (const [execId, trade] of Map.groupBy(fills, (node) => fillOf(node).execId)) {
    if (execId && trade.some(({ subject }) => subject !== trade[0]?.subject)) link(trade);
    else for (const node of trade) unlinked.push(node);
  }
  const likeness = (node: Node): string => keyOf(fillOf(node).qty, parsePrice(fillOf(node).price ?? ''));
  for (const trade of Map.groupBy(unlinked, likeness).values()) link(trade);
}

function isDone({ lane, at }: Node): boolean {
  return at < lane.next;
}

function nextRequest(heads: readonly Node[]): Node | undefined {
  const waiting = heads.filter(({ isRequest }) => isRequest);
  const ready = waiting.filter((node) => !waiting.some((other) => isSurelyBefore(other, node)) && meetsItsMakers(node));
  const candidates = ready.length > 0 ? ready : waiting;
  if (candidates.length < 2) return candidates[0];
  const first = candidates.reduce((best, node) => (goesBefore(node, best) ? node : best));
  const symbol = first.message?.terms.Symbol;
  for (const other of candidates) {
    const mayMeet = other !== first && (!symbol || (other.message?.terms.Symbol ?? symbol) === symbol);
    if (mayMeet && !first.answer?.engineId) first.tied.isPresumed = other.tied.isPresumed = true;
  }
  return first;
}

/** Only times that are finer than a millisecond tell anything within one. */
function isSurelyBefore(a: Node, b: Node): boolean {
  const [time, other] = [a, b].map(({ tied }) => (tied.answer ?? tied.entry).time ?? 0n) as [Nanos, Nanos];
  return time < other && time % NANOS_PER_MS !== 0n;
}

/** Whether every other log has come as far as the trades that the request makes. */
function meetsItsMakers(request: Node): boolean {
  const { lane, subject } = request;
  const trades = new Set<Node['trade']>();
  const furthest = new Map<Lane, number>();
  for (let at = request.at + 1, node = lane.nodes[at]; node && !node.isRequest; node = lane.nodes[++at]) {
    if (!node.trade || node.subject !== subject || roleOf(node.message as LoggedReport) === 'maker') continue;
    trades.add(node.trade);
    for (const other of node.trade)
      if (other.lane !== lane) furthest.set(other.lane, Math.max(other.at, furthest.get(other.lane) ?? 0));
  }
  for (const [other, last] of furthest) {
    for (let at = other.next; at < last; at++) {
      const { isRequest, trade } = other.nodes[at] as Node;
      if (isRequest || (trade && !trades.has(trade))) return false;
    }
  }
  return true;
}

function goesBefore(a: Node, b: Node): boolean {
  const [x, y] = [a.answer, b.answer];
  const areOrders = x?.kind === 'accepted' && y?.kind === 'accepted' && !x.engineId;
  const order = (areOrders && compareIds(x.terms.OrderID, y.terms.OrderID)) || compareIds(x?.execId, y?.execId);
  const takes = ({ message }: Node): boolean => message?.type === 'request' && isImmediate(message);
  return order === 0 ? !takes(a) && takes(b) : order < 0;
}

/** Venues count their ids up, in one base or another and sometimes in parts. */
function compareIds(a: string | undefined, b: string | undefined): number {
  if (a === undefined || b === undefined) return 0;
  const others = b.split('-');
  for (const [index, part] of a.split('-').entries()) {
    const other = others[index] ?? '';
    if (part !== other) return part.length - other.length || (part < other ? -1 : 1);
  }
  return 0;
}
