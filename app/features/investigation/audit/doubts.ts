import { basename } from 'node:path';
import type { Command } from '../../../../engine/commands.ts';
import type { Origin } from '../../../formats/common/records.ts';
import type { Step } from '../../../replay/core/step.ts';
import { NANOS_PER_MS, type Nanos } from '../../../runtime/time/instant.ts';
import type { Finding } from './vocabulary.ts';

/** Two machines' clocks, or a feed and its reader, may well be this far apart. */
export const CLOCK_SLACK: Nanos = 50n * NANOS_PER_MS;
const MOST_WAITING = 50;
const STALE_QUOTE: Nanos = 300_000n * NANOS_PER_MS;

/** Watches the files for reasons why they, and not the venue, may be behind a finding. */
export class Doubts {
  readonly #quotes = new Map<string, Origin>();
  readonly #withStatus = new Set<string>();
  /** Findings that a quote about to arrive could still explain. */
  #recent: (Origin & { readonly finding: Finding })[] = [];

  observe(step: Step, command: Command): void {
    if (command.type === 'rmo' && !step.presumed) this.#withStatus.add(command.member);
    if (command.type === 'quote') this.#quotes.set(command.symbol, step);
    if (this.#recent.length === 0) return;
    const quoted = command.type === 'quote' && command.symbol;
    this.#recent = this.#recent.filter((found) => {
      const isClose = (apart(step, found) ?? CLOCK_SLACK) < CLOCK_SLACK;
      const explains = isClose && found.finding.symbol === quoted && found.file !== step.file;
      if (explains) found.finding.doubts.push(skew(step, found, 'after'));
      return isClose && !explains;
    });
  }

  isWaitingOn(finding: Finding): boolean {
    return this.#recent.some((found) => found.finding === finding);
  }

  /** Adds to the finding's doubts, now and perhaps with the next quote. */
  weigh(finding: Finding, step: Step): void {
    const { command } = step;
    const { doubts, symbol, kind } = finding;
    if (kind === 'non-rmo' && command?.type === 'order' && !this.#withStatus.has(command.member)) {
      doubts.push(
        `The files do not give the RMO status of ${command.member}, which may have been approved before they begin.`,
      );
    }
    if (kind === 'wrong-rejection' || kind === 'unexpected-cancel') {
      doubts.push('The venue may have acted on something that the files do not hold, such as a halt or a risk limit.');
    }
    if (symbol === undefined || ['non-rmo', 'wrong-rejection', 'unexpected-cancel'].includes(kind)) return;
    const quote = this.#quotes.get(symbol);
    const age = quote && quote.file !== step.file ? apart(step, quote) : undefined;
    if (!quote) doubts.push(noQuoteText(symbol));
    else if (age !== undefined && age < CLOCK_SLACK) doubts.push(skew(step, quote, 'before'));
    else if (age !== undefined && age > STALE_QUOTE)
      doubts.push(`The latest quote for ${symbol} in ${basename(quote.file)} is over five minutes old.`);
    if (step.time !== undefined && this.#recent.push({ ...step, finding }) > MOST_WAITING) this.#recent.shift();
  }
}

export function noQuoteText(symbol: string): string {
  return `The files hold no away quote for ${symbol} up to this point. Open a quote file with them.`;
}

export function apart(later: Pick<Origin, 'time'>, earlier: Pick<Origin, 'time'>): Nanos | undefined {
  return later.time === undefined || earlier.time === undefined ? undefined : later.time - earlier.time;
}

function skew(later: Origin, earlier: Origin, when: 'before' | 'after'): string {
  const ms = Number(apart(later, earlier)) / Number(NANOS_PER_MS);
  const interval = ms < 1 ? 'under 1 ms' : `${Math.round(ms)} ms`;
  return `The quote changed ${interval} ${when} this, by another file's clock. The venue may have seen the two the other way round.`;
}
