import type { Command, ReplaceCommand } from '../../../engine/commands.ts';
import { commandSchema } from '../../protocol/command-schema.ts';
import { orderCommand, replaceCommand, SHORT, SIDE, symbolOf } from '../../protocol/orders/commands.ts';
import {
  type Addressed,
  isSameSession,
  type LoggedReport,
  type LoggedRequest,
  memberOf,
} from '../../protocol/orders/logged.ts';
import { type OrderFields, type OrderRequest, orderIdOf, REASON, RequestError } from '../../protocol/orders/request.ts';
import { type Day, formatTime } from '../../runtime/time/instant.ts';
import type { CommandRecord, Origin, Recorded } from '../common/records.ts';
import type { LogFiles } from './log-files.ts';
import { type LoggedOrder, LoggedOrders } from './logged-orders.ts';
import type { Tied } from './ties.ts';
import type { Trades } from './trades.ts';
import { dayOf } from './window.ts';

type Request = Addressed & OrderRequest;
type Remarks = Pick<CommandRecord, 'presumed' | 'doubt'>;

/** Reasons that begin alike make one warning. This much covers a refusal's reason letter. */
const LIKE_REASONS = 24;

/** No reason letter means this, so the reject's words have to tell. */
const NOT_RMO =
  /\b(not|non)\b.{0,30}\b(RMO|retail member)|\b(RMO|retail member)\w*\b.{0,30}\b(only|not|required)\b|\bonly\b.{0,30}\b(RMO|retail member)/i;

/** Reasons for a cancel that the matching rules would not bring about by themselves. */
const NOT_BY_THE_RULES: ReadonlySet<string> = new Set([REASON.admin, REASON.userRequest, REASON.expired]);

const TIED = "Another log has a request of the same instant, and the two are ordered only by the venue's ids.";
const UNANSWERED =
  "The files hold no answer to this request, so only the member's own clock places it among other logs' requests.";
const HELD = 'The venue held it until its session began. An export of the whole day has its entry at that time.';
const FROM_ITS_ACKNOWLEDGMENT =
  'The files hold no request for this order. Its terms are those that its acknowledgment repeats, which may not be all.';

/** Turns messages, in the venue's order, into the commands that members gave and what the venue recorded of them. */
export class OrderFlow {
  readonly #files: LogFiles;
  readonly #out: Trades;
  #orders = new LoggedOrders();
  #day: Day | undefined;
  /** The member behind a session, where this gateway's reports have named it. */
  readonly #members = new Map<string, string>();
  #venue: string | undefined;
  /** The answer of the latest request, which comes next. */
  #answer: LoggedReport | undefined;
  /** The latest command, if a session line in a log gave it. */
  #stated: Command | undefined;
  /** The latest command, if it is the venue's own cancel, and what tells the other reports of the same act. */
  #byVenue: { readonly act: string; readonly ids: string[]; readonly record: { command: Command } } | undefined;

  constructor(files: LogFiles, out: Trades) {
    this.#files = files;
    this.#out = out;
  }

  add({ entry, answer, isPresumed }: Tied): void {
    const { file, line } = entry;
    const origin = { file, line, time: answer?.time ?? entry.time };
    const day = dayOf(origin.time);
    if (day !== undefined && day > (this.#day ?? '')) {
      if (this.#day !== undefined) this.#orders = new LoggedOrders();
      this.#day = day;
    }
    const remarks = isPresumed ? { doubt: TIED } : {};
    if (entry.kind !== 'message') {
      if (entry.kind === 'command') [this.#stated, this.#byVenue] = [entry.command, undefined];
      this.#out.stated(entry);
    } else if (entry.message.type === 'report') this.#report(entry.message, origin, remarks);
    else {
      this.#checkVenue(entry.message, origin);
      const isLoose = !answer && this.#files.size > 1;
      this.#request(entry.message, answer?.message, origin, isLoose ? { doubt: UNANSWERED } : remarks);
    }
  }

  #request(request: Request, answer: LoggedReport | undefined, origin: Origin, remarks: Remarks): void {
    this.#answer = answer;
    if (answer?.kind === 'refused') {
      const why = answer.liquidity === 'W' ? HELD : `The venue refused it: ${answer.text ?? 'no reason given'}`;
      this.#skip(origin, why);
      return;
    }
    try {
      const command = request.kind === 'new' ? this.#enter(request, answer) : this.#amend(request, answer);
      const time = origin.time === undefined ? {} : { time: formatTime(origin.time) };
      this.#give({ kind: 'command', ...origin, command: { ...command, ...time }, ...remarks }, answer);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      this.#skip(origin, error.message);
      this.#files.count(origin, 'unreplayed');
    }
  }

  /** Orders that the venue cancels together leave together. One at a time, a peg could trade on its way out. */
  #give(record: CommandRecord, answer: LoggedReport | undefined): void {
    const { command, presumed, time } = record;
    const isByVenue = presumed && command.type === 'cancel' && !answer?.terms.OrigClOrdID;
    const act = answer?.engineId ? `${answer.execId?.replace(/-\d+$/, '')}` : `${time} ${answer?.reason}`;
    const earlier = this.#byVenue;
    if (isByVenue && earlier?.act === act) {
      earlier.ids.push(command.id);
      earlier.record.command = { type: 'cancel-all', ids: earlier.ids, time: command.time };
      return;
    }
    [this.#stated, this.#byVenue] = [undefined, isByVenue ? { act, ids: [command.id], record } : undefined];
    this.#out.requested(record);
  }

  #enter(request: Request, answer: LoggedReport | undefined): Command {
    const member = this.#memberOf(request, answer);
    // A port may have defaults. This gateway's acknowledgment gives them all, and any venue's the designation.
    const defaults = answer?.engineId ? answer.terms : { ExtExecInst: answer?.terms.ExtExecInst };
    const { ClOrdID: clOrdId = '' } = request.terms;
    const entered = checked(orderCommand(member, { ...defaults, ...request.terms }));
    if (answer?.kind === 'rejected') return { ...entered, id: answer.engineId ?? entered.id };
    const id = answer?.engineId ?? (answer ? this.#freeId(entered.id, request, clOrdId) : entered.id);
    const { session, subId } = request;
    const { symbol, side } = entered;
    const isAcknowledged = answer?.kind === 'accepted';
    const order = {
      id,
      member,
      session,
      subId,
      symbol,
      side,
      clOrdIds: [clOrdId],
      isEntered: true,
      isAcknowledged,
      short: entered.short,
    };
    this.#orders.add(order);
    this.#orders.identify(order, answer?.terms.OrderID);
    return { ...entered, id };
  }

  /** A ClOrdID is free once its order has been replaced, and another session of the member may use it at any time. */
  #freeId(id: string, request: Request, clOrdId: string): string {
    for (let free = id, use = 2; ; free = `${id}#${use++}`) {
      const holder = this.#orders.holderOf(free, clOrdId);
      if (!holder || (holder.clOrdIds.length === 1 && isSameSession(holder, request))) return free;
    }
  }

  #amend(request: Request, answer: LoggedReport | undefined): Command {
    const { kind, terms } = request;
    const order = this.#orders.find(request, terms.OrigClOrdID) ?? this.#unentered(request, answer, terms.OrigClOrdID);
    const id = answer?.engineId ?? (order.clOrdIds.length > 0 ? order.id : terms.OrderID);
    if (id === undefined) throw new RequestError('OrigClOrdID is missing.');
    const command = checked(kind === 'cancel' ? { type: kind, id } : replaceOf(id, terms, order, answer));
    this.#orders.rename(order, terms.ClOrdID);
    if (kind === 'cancel') this.#orders.finish(order);
    return command;
  }

  #unentered(message: Addressed, report: LoggedReport | undefined, clOrdId: string | undefined): LoggedOrder {
    const { session, subId, terms } = message;
    const member = this.#memberOf(message, report);
    const order = {
      id: report?.engineId ?? orderIdOf(member, clOrdId ?? terms.OrderID ?? ''),
      member,
      session,
      subId,
      symbol: symbolOf(terms),
      side: terms.Side?.length === 1 ? SIDE[terms.Side] : undefined,
      clOrdIds: clOrdId === undefined ? [] : [clOrdId],
      isEntered: false,
    };
    this.#orders.add(order);
    return order;
  }

  #report(report: LoggedReport, origin: Origin, remarks: Remarks): void {
    const { kind, terms, engineId } = report;
    if (kind === 'refused') return;
    const clOrdId = terms.OrigClOrdID ?? terms.ClOrdID;
    const find = (): LoggedOrder | undefined =>
      (engineId === undefined ? undefined : this.#orders.find(report, undefined)) ??
      this.#orders.find(report, clOrdId) ??
      (clOrdId === terms.ClOrdID ? undefined : this.#orders.find(report, terms.ClOrdID));
    const known = find();
    const implied = report === this.#answer ? undefined : this.#impliedBy(report, known);
    if (implied) {
      const request = { ...report, kind: implied, terms: { ...terms, OrigClOrdID: clOrdId } };
      const doubt = implied === 'new' ? { doubt: FROM_ITS_ACKNOWLEDGMENT } : {};
      this.#request(request, report, origin, { ...remarks, ...doubt, presumed: true });
    }
    if (kind === 'rejected') {
      const [id, text] = [engineId ?? orderIdOf(this.#memberOf(report, report), clOrdId ?? ''), report.text ?? ''];
      this.#out.recorded(origin, this.#memberOf(report, report), { type: kind, id, text, notRmo: NOT_RMO.test(text) });
      return;
    }
    const order = (implied ? find() : known) ?? this.#unentered(report, report, clOrdId);
    const isRepeat = kind === 'cancelled' && order.isDone && report !== this.#answer;
    this.#orders.identify(order, terms.OrderID);
    if (kind === 'replaced') this.#orders.rename(order, terms.ClOrdID);
    if (kind === 'cancelled' || kind === 'routed' || (kind === 'fill' && report.leaves === 0))
      this.#orders.finish(order);

    if (kind === 'fill') this.#out.fill(report, order, origin);
    else if (kind === 'broken' || kind === 'corrected') this.#out.amendment(report, order, origin);
    else if (!isRepeat) this.#out.recorded(origin, order.member, recordedOf(report, order));
  }

  /** The request that must lie behind a report, where the logs hold none or the venue acted by itself. */
  #impliedBy(report: LoggedReport, order: LoggedOrder | undefined): Request['kind'] | undefined {
    const { kind, terms, reason, engineId } = report;
    // Only an acknowledgment that repeats the order's type is taken to repeat the order.
    if (kind === 'accepted') {
      const isNew = !order?.isEntered || (order.isDone && (terms.OrderID ?? order.orderId) !== order.orderId);
      const repeatsOrder = terms.OrdType && terms.OrderQty && terms.Side && terms.Symbol;
      return isNew && repeatsOrder ? 'new' : undefined;
    }
    if (order?.isDone || !(order?.isEntered || engineId)) return undefined;
    if (kind === 'restated') return reason === REASON.admin ? 'replace' : undefined;
    if (kind === 'replaced') return order?.clOrdIds.includes(terms.ClOrdID ?? '') ? undefined : 'replace';
    if (kind !== 'cancelled' || cancels(this.#stated, order)) return undefined;
    return (reason ? NOT_BY_THE_RULES.has(reason) : terms.OrigClOrdID) ? 'cancel' : undefined;
  }

  #memberOf(message: Addressed, report: LoggedReport | undefined): string {
    const named = report?.engineId?.split(':')[0];
    if (named && !message.member) this.#members.set(message.session, named);
    return named || (message.member ?? report?.member ?? this.#members.get(message.session) ?? memberOf(message));
  }

  #checkVenue({ venue }: LoggedRequest, origin: Origin): void {
    this.#venue ??= venue;
    if (venue === undefined || venue === this.#venue) return;
    const text = `orders are sent both to ${this.#venue} and to ${venue}, and all are played on one book. If those are two venues, open their logs apart.`;
    this.#files.warn(origin, text, 'venues');
  }

  #skip(origin: Origin, why: string): void {
    this.#files.count(origin, 'skipped');
    const text = `a request is counted but not replayed, as are any like it. ${why}`;
    this.#files.warn(origin, text, why.slice(0, LIKE_REASONS));
  }
}

function replaceOf(
  id: string,
  terms: OrderFields,
  order: LoggedOrder,
  answer: LoggedReport | undefined,
): ReplaceCommand {
  const { short: _, ...command } = replaceCommand(id, terms);
  const short = terms.Side === undefined ? order.short : SHORT[terms.Side];
  const marking = short === order.short ? {} : { short: short ?? ('long' as const) };
  order.short = short;
  const cut = answer?.withheld && command.qty ? { qty: command.qty - answer.withheld } : {};
  return { ...command, ...marking, ...cut };
}

/** Whether the command takes the order off the book, if that is known at all. */
function cancels(command: Command | undefined, order: LoggedOrder | undefined): boolean {
  const fits = (wanted: string | undefined, own: string | undefined): boolean => !order || (wanted ?? own) === own;
  switch (command?.type) {
    case 'cancel':
      return command.id === order?.id;
    case 'cancel-all':
      return (
        fits(command.member, order?.member) &&
        fits(command.symbol, order?.symbol) &&
        (!order || !command.ids || command.ids.includes(order.id))
      );
    case 'member':
      return command.status === 'blocked' && fits(command.member, order?.member);
    case 'symbol':
      return command.eligible === false && fits(command.symbol, order?.symbol);
    default:
      return command?.type === 'close';
  }
}

function checked<Checked extends Command>(command: Checked): Checked {
  const issue = commandSchema.safeParse(command).error?.issues[0];
  if (issue) throw new RequestError(`Its ${issue.path.join('.')} is missing or too long.`);
  return command;
}

function recordedOf({ kind, terms }: LoggedReport, { id, orderId }: LoggedOrder): Recorded | undefined {
  if (kind === 'replaced') return { type: kind, id, orderId, price: terms.Price };
  return kind === 'accepted' ? { type: kind, id, orderId } : kind === 'cancelled' ? { type: kind, id } : undefined;
}
