import {
  isImmediate,
  isSameSession,
  type LoggedMessage,
  type LoggedReport,
  type LoggedRequest,
  memberOf,
  roleOf,
} from '../../protocol/orders/logged.ts';
import { NANOS_PER_MS, type Nanos } from '../../runtime/time/instant.ts';
import type { LogEntry, MessageEntry } from '../common/log-entry.ts';
import type { FileRecord } from '../common/records.ts';
import { Sequences, type Skipped, skippedText } from './sequences.ts';
import { dayOf, isWithin, keyOf, Recent, WINDOW } from './window.ts';

/** An entry, and for a request the report that answers it. */
export interface Answered {
  readonly entry: MessageEntry<LoggedMessage> | FileRecord;
  readonly answer?: MessageEntry<LoggedReport>;
}

interface Held {
  readonly entry: LogEntry;
  readonly skipped?: Skipped;
  /** A request's answer, or the request that a report answers. */
  partner?: HeldMessage;
  /** Another log has the same report, with a finer time. */
  isCoarseCopy?: boolean;
}

type HeldMessage<Message = LoggedMessage> = Held & { readonly entry: MessageEntry<Message> };

/** How far a member's clock may be from the venue's. */
const SKEW_SECONDS = 60;
/** Many members may use one ClOrdID. Only so many of its latest messages are searched. */
const MOST_ALIKE = 500;

/**
 * Pairs each request with its answer, in whichever log that is, and moves it to just before the answer. The answer
 * tells when the venue took the request, whose it is, and whether it reached the book at all.
 */
export class Answers {
  readonly #onRepeat: (entry: MessageEntry) => void;
  readonly #sequences = new Sequences();
  readonly #held: Held[] = [];
  readonly #byClOrdId = new Map<string, HeldMessage[]>();
  readonly #sent = new Recent<true>();

  constructor(onRepeat: (entry: MessageEntry) => void) {
    this.#onRepeat = onRepeat;
  }

  add(entry: LogEntry): void {
    if (entry.kind === 'message') this.#addMessage(entry);
    else this.#held.push({ entry });
  }

  #addMessage(entry: MessageEntry): void {
    const { message, mark } = entry;
    const skipped = mark && this.#sequences.check(entry, mark);
    if (skipped) this.#held.push({ entry, skipped });
    if (!message) return;
    const held = { entry, partner: undefined } as HeldMessage;
    const alike = this.#byClOrdId.get(clOrdIdOf(message)) ?? [];
    if (isRequest(held)) {
      if (this.#isRepeat(held, alike)) {
        this.#onRepeat(entry);
        return;
      }
      this.#sent.set(requestKey(held.entry.message), true);
      this.#pair(held, earlierAnswer(held, alike));
    } else if (isReport(held)) {
      const { refSeq } = held.entry.message;
      this.#dropCoarseCopies(held, alike);
      this.#pair(refSeq ? this.#numbered(refSeq, message) : requestOf(held, alike), held);
    }
    if (alike.push(held) > MOST_ALIKE) alike.shift();
    this.#byClOrdId.set(clOrdIdOf(message), alike);
    this.#held.push(held);
  }

  /** The entries that have waited long enough or, at the end, all of them. */
  release(isEnd: boolean): Answered[] {
    const released: Answered[] = [];
    for (const held of this.#held.splice(0, this.#held.length - (isEnd ? 0 : WINDOW))) {
      const { entry, skipped, partner } = held;
      if (entry.kind !== 'message') released.push({ entry });
      else if (skipped) {
        const [{ file, line, time }, text] = [entry, skippedText(skipped)];
        if (text) released.push({ entry: { kind: 'gap', file, line, time, gap: 'sequence', text } });
      } else {
        const message = held as HeldMessage;
        this.#forget(message);
        if (partner && isReport(message)) released.push({ entry: partner.entry, answer: message.entry });
        if (held.isCoarseCopy) this.#onRepeat(entry);
        else if (!partner || isReport(message)) released.push({ entry: message.entry });
      }
    }
    return released;
  }

  #pair(request: HeldMessage<LoggedRequest> | undefined, answer: HeldMessage<LoggedReport> | undefined): void {
    if (!request || !answer || answer.isCoarseCopy) return;
    if (request.partner) request.partner.partner = undefined;
    [request.partner, answer.partner] = [answer, request];
    // The venue would take the same request again.
    if (answer.entry.message.kind === 'refused') this.#sent.delete(requestKey(request.entry.message));
  }

  #isRepeat({ entry }: HeldMessage<LoggedRequest>, alike: readonly HeldMessage[]): boolean {
    const { message } = entry;
    if (!this.#sent.get(requestKey(message)) && !alike.some(isRequest)) return false;
    if (message.isResent && this.#sent.get(requestKey(message))) return true;
    return alike.filter(isRequest).some(({ entry: { message: other, file, time } }) => {
      const isCopy = message.seq ? message.seq === other.seq : file !== entry.file;
      return isCopy && other.kind === message.kind && isSameSession(other, message) && isWithin(1, time, entry.time);
    });
  }

  /** A FIX drop copy of a BOE report has its time cut to the millisecond, which would put it before its cause. */
  #dropCoarseCopies(held: HeldMessage<LoggedReport>, alike: readonly HeldMessage[]): void {
    const { message, time } = held.entry;
    for (const other of alike.filter(isReport)) {
      const { message: its, time: itsTime } = other.entry;
      const isSame = its.kind === message.kind && (its.execId ?? message.execId) === (message.execId ?? its.execId);
      if (!isSame || time === undefined || itsTime === undefined || memberOf(its) !== memberOf(message)) continue;
      const coarse = isCutFrom(itsTime, time) ? other : isCutFrom(time, itsTime) ? held : undefined;
      if (!coarse || its.session === message.session) continue;
      coarse.isCoarseCopy = true;
      if (coarse.partner) coarse.partner = coarse.partner.partner = undefined;
    }
  }

  #numbered(seq: number, reject: LoggedMessage): HeldMessage<LoggedRequest> | undefined {
    return this.#held
      .slice(-MOST_ALIKE)
      .filter(isRequest)
      .findLast(({ entry: { message }, partner }) => !partner && message.seq === seq && isSameSession(message, reject));
  }

  #forget(held: HeldMessage): void {
    const clOrdId = clOrdIdOf(held.entry.message);
    const alike = this.#byClOrdId.get(clOrdId);
    if (alike?.[0] === held) alike.shift();
    if (alike?.length === 0) this.#byClOrdId.delete(clOrdId);
  }
}

/** A BOE cancel has no ClOrdID of its own. */
export function clOrdIdOf({ terms }: LoggedMessage): string {
  return terms.ClOrdID ?? terms.OrigClOrdID ?? '';
}

function isCutFrom(coarse: Nanos, fine: Nanos): boolean {
  return coarse !== fine && coarse === fine - (fine % NANOS_PER_MS);
}

function isRequest(held: Held): held is HeldMessage<LoggedRequest> {
  return held.entry.kind === 'message' && held.entry.message?.type === 'request' && !held.skipped;
}

function isReport(held: Held): held is HeldMessage<LoggedReport> {
  return held.entry.kind === 'message' && held.entry.message?.type === 'report';
}

function requestKey(request: LoggedRequest): string {
  const { time, session, subId, member, kind } = request;
  return keyOf(dayOf(time), session, subId, member, kind, clOrdIdOf(request));
}

function requestOf(
  { entry }: HeldMessage<LoggedReport>,
  alike: readonly HeldMessage[],
): HeldMessage<LoggedRequest> | undefined {
  const { message: report, time } = entry;
  // A fill stands in for an acknowledgment only until one comes, as it may after a drop copy's fill.
  const isOpen = ({ partner }: Held): boolean =>
    !partner || (partner.entry.message.kind === 'fill' && (report.kind === 'accepted' || report.kind === 'replaced'));
  const open = alike.filter(isRequest).filter((each) => isOpen(each) && answers(report, each.entry.message));
  // A resting order may take much later, when a quote moves it.
  if (report.kind === 'fill')
    return open.find((each) => isWithin(isImmediate(each.entry.message) ? SKEW_SECONDS : 1, each.entry.time, time));
  // Within one file, its order outweighs a member's clock.
  return (
    open.find((each) => isWithin(SKEW_SECONDS, each.entry.time, time)) ??
    open.findLast((each) => each.entry.file === entry.file && dayOf(each.entry.time) === dayOf(time))
  );
}

/** Where requests and reports are kept apart, a member's clock that runs ahead puts the answer first. */
function earlierAnswer(
  { entry }: HeldMessage<LoggedRequest>,
  alike: readonly HeldMessage[],
): HeldMessage<LoggedReport> | undefined {
  const request = entry.message;
  const earlier = alike
    .filter(isReport)
    .filter(({ entry: { message: report, file, stream, time }, partner, isCoarseCopy }) => {
      if (partner || isCoarseCopy || (file === entry.file && stream === entry.stream)) return false;
      if (!answers(report, request) || !isWithin(SKEW_SECONDS, time, entry.time)) return false;
      // It may be a copy of an earlier request's answer, or follow from that request.
      return !alike
        .filter(isRequest)
        .some(
          (each) => answers(report, each.entry.message) && each.partner && isWithin(1, each.partner.entry.time, time),
        );
    });
  return (
    earlier.find(({ entry: { message } }) => ['accepted', 'replaced', 'rejected'].includes(message.kind)) ?? earlier[0]
  );
}

function answers(report: LoggedReport, request: LoggedRequest): boolean {
  const isSameMember = memberOf(report) === memberOf(request);
  const isSameEnd = isSameSession(request, report) && (isSameMember || !report.member || !request.member);
  // A drop copy comes on a session of its own.
  if (!isSameEnd && !(isSameMember && report.member && report.session !== request.session)) return false;
  switch (report.kind) {
    case 'refused':
      return true;
    case 'accepted':
    case 'rejected':
      return request.kind === 'new';
    case 'replaced':
      return request.kind === 'replace';
    case 'cancelled':
    case 'routed':
      return request.kind !== 'new' || isImmediate(request);
    case 'fill':
      return request.kind !== 'cancel' && (roleOf(report) === 'taker' || isImmediate(request));
    default:
      return false;
  }
}
