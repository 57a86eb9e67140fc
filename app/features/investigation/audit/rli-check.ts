import type { EngineEvent, RliSide } from '../../../../engine/events.ts';
import type { Origin } from '../../../formats/common/records.ts';
import type { Step } from '../../../replay/core/step.ts';
import type { Discrepancy } from './discrepancies.ts';
import { apart, CLOCK_SLACK } from './doubts.ts';
import type { RecordedOutcome } from './recorded-outcome.ts';
import type { Finding } from './vocabulary.ts';

const SHOWN: Readonly<Record<RliSide, string>> = {
  buy: 'on for buys',
  sell: 'on for sells',
  both: 'on for both sides',
  none: 'off',
};

interface Indicator {
  ruled: RliSide;
  recorded: RliSide;
  /** The two have differed since this. */
  open?: Pick<Origin, 'time'> & { readonly finding: Finding };
}

/** Holds the recorded RLI against the rules'. However long the two differ, that is one finding. */
export class RliCheck {
  readonly #indicators = new Map<string, Indicator>();
  readonly #open = new Set<Indicator>();
  readonly #report: (finding: Finding) => void;
  /** A feed covers every symbol, and says nothing of the venue in those for which there are no orders. */
  readonly #ordered = new Set<string>();

  constructor(report: (finding: Finding) => void) {
    this.#report = report;
  }

  check(
    step: Step,
    events: readonly EngineEvent[],
    { rlis }: RecordedOutcome,
    findingOf: (discrepancy: Discrepancy) => Finding,
  ): void {
    const { input } = step;
    if (input.type === 'order') this.#ordered.add(input.symbol);
    const ruled = events.filter((event) => event.type === 'rli');
    if (ruled.length + rlis.length === 0) return;
    for (const { symbol, side } of ruled) this.#of(symbol).ruled = side;
    for (const { symbol, side } of rlis) this.#of(symbol).recorded = side;

    for (const symbol of new Set([...ruled, ...rlis].map((each) => each.symbol))) {
      const indicator = this.#of(symbol);
      const message = rlis.findLast((each) => each.symbol === symbol);
      if (indicator.ruled === indicator.recorded)
        this.#close(indicator, message && message.file !== step.file ? message : undefined);
      else if (!indicator.open && (this.#ordered.has(symbol) || message?.file === step.file)) {
        const text = `The record has the RLI in ${symbol} ${SHOWN[indicator.recorded]}. By the rules it is ${SHOWN[indicator.ruled]}.`;
        const finding = findingOf({
          kind: 'wrong-rli',
          text,
          symbol,
          orders: [],
          file: message?.file,
          line: message?.line,
        });
        indicator.open = { time: step.time, finding };
        this.#open.add(indicator);
      }
    }
  }

  /** Reports the differences that still stand. */
  end(): void {
    for (const { open } of this.#open) if (open) this.#report(open.finding);
    this.#open.clear();
  }

  /** A feed that catches up at once was only behind. */
  #close(indicator: Indicator, fromFeed: Origin | undefined): void {
    const { open } = indicator;
    indicator.open = undefined;
    if (!open || !this.#open.delete(indicator)) return;
    const lag = fromFeed && apart(fromFeed, open);
    if (lag === undefined || lag >= CLOCK_SLACK) this.#report(open.finding);
  }

  #of(symbol: string): Indicator {
    const indicator = this.#indicators.get(symbol) ?? { ruled: 'none', recorded: 'none' };
    this.#indicators.set(symbol, indicator);
    return indicator;
  }
}
