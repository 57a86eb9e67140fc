import type { Command } from '../../../engine/commands.ts';
import { formatTime, type Nanos } from '../../runtime/time/instant.ts';
import { orderCommand, replaceCommand } from '../orders/commands.ts';
import { type OrderRequest, orderIdOf, REASON, RequestError } from '../orders/request.ts';
import { type ExecutionReport, readExecutionReport, reasonOf } from './execution-report.ts';
import type { FixMessage } from './message.ts';
import { readRequest, readTerms } from './requests.ts';
import { MSG_TYPE, TAG } from './tags.ts';
import { parseTimestamp } from './timestamp.ts';

/** A report, with the member and the engine's id for the order that it is about. */
export type OrderReport = ExecutionReport & { readonly id: string; readonly member: string };

type Finding =
  | { readonly kind: 'command'; readonly command: Command }
  | { readonly kind: 'report'; readonly report: OrderReport }
  | { readonly kind: 'skipped'; readonly why: string };

/** `Origin` is whatever the caller uses to say where a message was found, such as a line number. */
interface Placed<Origin> {
  readonly origin: Origin;
  readonly time: Nanos | undefined;
}

export type FlowItem<Origin> = Placed<Origin> & Finding;

interface Pending<Origin> extends Placed<Origin> {
  readonly request: OrderRequest;
  readonly compId: string;
  readonly seq: number;
  readonly key: string;
}

/** How many messages back a possible duplicate is still recognised, at the least. */
const MEMORY = 500_000;

/**
 * Turns the messages of a FIX log, in order, into the commands that members gave and the reports that they got.
 * A request is held until the next message, because its answer tells what the venue made of it: the member, the
 * port's defaults, the time, and whether it reached the engine at all.
 */
export class OrderFlow<Origin> {
  #pending: Pending<Origin> | undefined;
  readonly #members = new Map<string, string>();
  /** From the id that a later ClOrdID would have to the id of the order that it replaced. */
  readonly #renamed = new Map<string, string>();
  #seen = new Set<string>();
  #seenBefore = new Set<string>();

  /** `loggedAt` is the venue's own time for the message, where the log gives one. */
  read(message: FixMessage, origin: Origin, loggedAt?: Nanos): FlowItem<Origin>[] {
    const time =
      loggedAt ?? parseTimestamp(message.get(TAG.TransactTime)) ?? parseTimestamp(message.get(TAG.SendingTime));
    const request = readRequest(message);
    if (!request && message.type !== MSG_TYPE.ExecutionReport) return this.#refuses(message) ? this.#drop(message) : [];
    const key = keyOf(message);
    if (this.#isRepeat(message, key)) return [];
    if (!request) return this.#readReport(message, { origin, time });
    const earlier = this.end();
    this.#pending = { request, compId: message.text(TAG.SenderCompID) ?? '', seq: message.seq, key, origin, time };
    return earlier;
  }

  /** Gives up the request still held, if any. Call it after the last message. */
  end(): FlowItem<Origin>[] {
    const pending = this.#pending;
    this.#pending = undefined;
    return pending ? [this.#item(pending, this.#memberOf(pending.compId), pending.request)] : [];
  }

  #readReport(message: FixMessage, placed: Placed<Origin>): FlowItem<Origin>[] {
    const report = readExecutionReport(message);
    const terms = readTerms(message);
    const compId = message.text(TAG.TargetCompID) ?? '';
    const pending = this.#pending;
    const answers = pending?.compId === compId && pending.request.terms.ClOrdID === report.clOrdId;
    // This gateway marks in the ExecID a reject that it made itself, without asking the engine.
    if (/^\d+-R\d+$/.test(report.execId)) return answers ? this.#drop(message) : [];
    // Its OrderID is the engine's id, and so names the member behind the CompID.
    const named = /^\d+-\d+-\d+[BS]?$/.test(report.execId) ? /^([^:]+):/.exec(terms.OrderID ?? '')?.[1] : undefined;
    if (named) this.#members.set(compId, named);
    if (answers) {
      const applied = named && pending.request.kind === 'new' ? terms : {};
      const request = { ...pending.request, terms: { ...applied, ...pending.request.terms } };
      this.#pending = { ...pending, request, time: placed.time ?? pending.time };
    }
    const items = this.end();
    const member = this.#memberOf(compId);
    const id = (named && terms.OrderID) || this.#idOf(member, report.origClOrdId ?? report.clOrdId);
    // The desk, or cancel on disconnect, acted on the order with no request in the log.
    if (report.reason === REASON.admin && (report.kind === 'cancelled' || report.kind === 'restated')) {
      const kind = report.kind === 'cancelled' ? 'cancel' : 'replace';
      items.push(this.#item(placed, member, { kind, terms: { ...terms, OrigClOrdID: report.clOrdId } }));
    }
    return [...items, { ...placed, kind: 'report', report: { ...report, id, member } }];
  }

  #item({ origin, time }: Placed<Origin>, member: string, request: OrderRequest): FlowItem<Origin> {
    try {
      const command = this.#command(member, request);
      return { origin, time, kind: 'command', command: time ? { ...command, time: formatTime(time) } : command };
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return { origin, time, kind: 'skipped', why: error.message };
    }
  }

  #command(member: string, { kind, terms }: OrderRequest): Command {
    if (kind === 'new') {
      const command = orderCommand(member, terms);
      this.#renamed.delete(command.id);
      return command;
    }
    const id = terms.OrigClOrdID === undefined ? terms.OrderID : this.#idOf(member, terms.OrigClOrdID);
    if (id === undefined) throw new RequestError('OrigClOrdID is missing.');
    if (kind === 'cancel') return { type: 'cancel', id };
    const command = replaceCommand(id, terms);
    if (terms.ClOrdID) this.#renamed.set(orderIdOf(member, terms.ClOrdID), id);
    return command;
  }

  #refuses(message: FixMessage): boolean {
    const pending = this.#pending;
    if (!pending || pending.compId !== message.text(TAG.TargetCompID)) return false;
    if (message.type === MSG_TYPE.Reject) return Number(message.get(TAG.RefSeqNum)) === pending.seq;
    const rejectsCancel = message.type === MSG_TYPE.OrderCancelReject && reasonOf(message) !== undefined;
    return rejectsCancel && message.text(TAG.ClOrdID) === pending.request.terms.ClOrdID;
  }

  #drop(refusal: FixMessage): FlowItem<Origin>[] {
    const pending = this.#pending;
    this.#pending = undefined;
    // The venue would take the same request again.
    this.#seen.delete(pending?.key ?? '');
    const why = `The venue refused it: ${refusal.text(TAG.Text) ?? 'no reason given'}`;
    return pending ? [{ origin: pending.origin, time: pending.time, kind: 'skipped', why }] : [];
  }

  #isRepeat(message: FixMessage, key: string): boolean {
    const flagged = message.flag(TAG.PossDupFlag) || message.flag(TAG.PossResend);
    if (flagged && (this.#seen.has(key) || this.#seenBefore.has(key))) return true;
    if (this.#seen.size === MEMORY) [this.#seenBefore, this.#seen] = [this.#seen, new Set()];
    this.#seen.add(key);
    return false;
  }

  #memberOf(compId: string): string {
    return this.#members.get(compId) ?? compId;
  }

  #idOf(member: string, clOrdId: string): string {
    const id = orderIdOf(member, clOrdId);
    return this.#renamed.get(id) ?? id;
  }
}

function keyOf(message: FixMessage): string {
  const id = message.get(TAG.ExecID) ?? message.get(TAG.ClOrdID);
  return `${message.get(TAG.SenderCompID)} ${message.get(TAG.TargetCompID)} ${id}`;
}
