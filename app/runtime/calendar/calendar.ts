import type { Day } from '../time/instant.ts';
import { addDays, isWeekend, yearOf } from './days.ts';
import { type Closing, exchangeClosings } from './holidays.ts';

/** 11.24(d)(1). */
const APPEAL_BUSINESS_DAYS = 5;
/** 11.24(b)(4) and (c)(3). Calendar days, so the day may be one on which the exchange is closed. */
const REAPPLY_DAYS = 90;

export interface Deadlines {
  /** The last day on which an appeal may be received. */
  readonly appealBy: Day;
  /** The first day on which a new application may be received. */
  readonly reapplyFrom: Day;
}

/** The exchange's business days. */
export class Calendar {
  readonly #added: readonly Closing[];
  readonly #years = new Map<number, Closing[]>();

  /** `added` are the closings that operators have entered. */
  constructor(added: readonly Closing[] = []) {
    this.#added = added;
  }

  /** In date order. */
  closingsIn(year: number): Closing[] {
    const closings =
      this.#years.get(year) ??
      [...exchangeClosings(year), ...this.#added.filter(({ day }) => yearOf(day) === year)].sort((a, b) =>
        a.day.localeCompare(b.day),
      );
    this.#years.set(year, closings);
    return closings;
  }

  closingOn(day: Day): Closing | undefined {
    return this.closingsIn(yearOf(day)).find((closing) => closing.day === day);
  }

  /** After `from`, and up to `to`. */
  closingsBetween(from: Day, to: Day): Closing[] {
    const closings: Closing[] = [];
    for (let year = yearOf(from); year <= yearOf(to); year++) closings.push(...this.closingsIn(year));
    return closings.filter(({ day }) => day > from && day <= to);
  }

  isBusinessDay(day: Day): boolean {
    return !isWeekend(day) && !this.closingOn(day);
  }

  /** `day` itself never counts, whether or not it is a business day. */
  businessDaysAfter(day: Day, count: number): Day {
    let reached = day;
    for (let left = count; left > 0; ) {
      reached = addDays(reached, 1);
      if (this.isBusinessDay(reached)) left--;
    }
    return reached;
  }

  deadlines(noticeIssuedOn: Day): Deadlines {
    return {
      appealBy: this.businessDaysAfter(noticeIssuedOn, APPEAL_BUSINESS_DAYS),
      reapplyFrom: addDays(noticeIssuedOn, REAPPLY_DAYS),
    };
  }
}
