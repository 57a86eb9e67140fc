import type { Command } from '../../../../engine/commands.ts';
import type { TradeEvent } from '../../../../engine/events.ts';
import type { PlayedEvent, Step } from '../../../replay/core/step.ts';
import { formatTime } from '../../../runtime/time/instant.ts';

/** A trade. One known only from a log that departs from the rules lacks what the engine would add. */
export type Fill = Pick<TradeEvent, 'type' | 'symbol' | 'qty' | 'price'> & Partial<TradeEvent>;

export type StepEvent = Exclude<PlayedEvent, TradeEvent> | Fill;

/** What came of a step, once it has been held against the record. */
export interface Outcome {
  /** What happened: the record where it departs from the rules. */
  readonly events: readonly StepEvent[];
  /** Played in place of the command, so that the book follows the record. */
  readonly instead?: readonly Command[];
  readonly symbol?: string;
  /** Whose command it is. */
  readonly member?: string;
}

/** A step as a timeline keeps it. Its `accepted` and `nbbo` events are left out, since nothing lists them. */
export type StoredStep = Pick<Step, 'seq' | 'time' | 'clock' | 'file' | 'line' | 'input' | 'presumed'> &
  Outcome & {
    /** `file` with its folder. */
    readonly path: string;
  };

export interface Filter {
  readonly symbol?: string;
  readonly member?: string;
}

export function fillsOf(events: readonly StepEvent[]): Fill[] {
  return events.filter((event) => event.type === 'trade');
}

/** A step with no symbol, such as the close, concerns every symbol. A member's are its commands and its trades. */
export function concerns(step: Outcome, { symbol, member }: Filter): boolean {
  if (symbol !== undefined && (step.symbol ?? symbol) !== symbol) return false;
  if (member === undefined || member === step.member) return true;
  return fillsOf(step.events).some(({ takerMember, makerMember }) => member === takerMember || member === makerMember);
}

export function mentions(event: StepEvent, id: string): boolean {
  return event.type === 'trade' ? event.taker === id || event.maker === id : 'id' in event && event.id === id;
}

/** Eastern ISO 8601, for nanoseconds as a step or the scratch database has them. */
export function isoTime(time: string | bigint | null | undefined): string | null {
  return time == null ? null : formatTime(BigInt(time));
}
