import { parsePrice } from '../../../engine/price.ts';
import type { ReportedFill } from '../../protocol/fix/execution-report.ts';
import type { OrderReport } from '../../protocol/fix/order-flow.ts';
import type { Origin, Recorded, RecordedRecord } from '../common/records.ts';
import { type InputFile, quoted } from '../input/file.ts';

type Trade = Extract<Recorded, { type: 'trade' }>;

/** A fill that waits for the other party's report. */
interface Half {
  readonly index: number;
  readonly report: OrderReport;
  readonly trade: Trade;
}

/** No reason letter means this, so the reject's words have to tell. */
const NOT_RMO =
  /\b(not|non)\b.{0,30}\b(RMO|retail member)|\b(RMO|retail member)\w*\b.{0,30}\b(only|not|required)\b|\bonly\b.{0,30}\b(RMO|retail member)/i;

/** Turns Execution Reports into what the venue recorded, with the two reports of a trade joined into one. */
export class Reports {
  readonly #file: InputFile;
  #records: RecordedRecord[] = [];
  #halves: Half[] = [];
  /** The order of the latest command: the one that came in, where a report does not say. */
  #incoming: string | undefined;

  constructor(file: InputFile) {
    this.#file = file;
  }

  get size(): number {
    return this.#records.length;
  }

  /** Gives up the records held so far, because a command, about the order `incoming`, is next. */
  flush(incoming: string | undefined = this.#incoming): RecordedRecord[] {
    const records = this.#records;
    [this.#records, this.#halves, this.#incoming] = [[], [], incoming];
    return records;
  }

  add(report: OrderReport, origin: Origin): void {
    const recorded = report.fill ? this.#fill(report, report.fill, origin) : recordedOf(report);
    if (recorded) this.#records.push({ kind: 'recorded', ...origin, recorded });
  }

  #fill(report: OrderReport, fill: ReportedFill, { line }: Origin): Trade | undefined {
    const { id, symbol = '' } = report;
    const price = parsePrice(fill.price.replace(/(?<=\.\d{4})\d+$/, ''));
    if (typeof price === 'string') throw this.#file.refusal(line, `LastPx ${quoted(fill.price)} is not a price.`);
    if (parsePrice(fill.price) === 'too-fine')
      this.#file.warn(line, 'a fill is priced finer than $0.0001, and is cut to that.');
    const takes = fill.role ? fill.role === 'taker' : id === this.#incoming;
    const trade: Trade = {
      type: 'trade',
      symbol,
      qty: fill.qty,
      price,
      taker: takes ? id : null,
      maker: takes ? null : id,
      execId: fill.tradeId,
    };
    // Reports that disagree stay apart, so that the audit sees both. Not every venue gives the two one ExecID.
    const alike = this.#halves.filter((half) => half.report.side !== report.side && agree(half.trade, trade));
    const other = alike.find((half) => half.trade.execId === trade.execId) ?? alike[0];
    if (!other) {
      this.#halves.push({ index: this.#records.length, report, trade });
      return trade;
    }
    this.#halves.splice(this.#halves.indexOf(other), 1);
    const otherTakes = other.trade.taker !== null && !takes;
    const [taker, maker] = otherTakes || fill.role === 'maker' ? [other.report.id, id] : [id, other.report.id];
    const first = this.#records[other.index] as RecordedRecord;
    this.#records[other.index] = { ...first, recorded: { ...other.trade, taker, maker } };
    return undefined;
  }
}

function agree(a: Trade, b: Trade): boolean {
  return a.symbol === b.symbol && a.qty === b.qty && a.price === b.price;
}

function recordedOf({ kind, id, price, text = '' }: OrderReport): Recorded | undefined {
  if (kind === 'rejected') return { type: kind, id, text, notRmo: NOT_RMO.test(text) };
  if (kind === 'replaced') return { type: kind, id, price };
  return kind === 'accepted' || kind === 'cancelled' ? { type: kind, id } : undefined;
}
