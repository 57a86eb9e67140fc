import type { Command } from '../../../../engine/commands.ts';
import type { EngineEvent, TradeEvent } from '../../../../engine/events.ts';
import type { MarketChange, Origin, RecordedRecord } from '../../../formats/records.ts';
import type { PlayedEvent } from '../../../replay/player.ts';
import { formatTime } from '../../../runtime/time/instant.ts';

/** One command or record of market data as it was read, with what the venue says came of it. */
export interface Arrival extends Origin {
  readonly seq: number;
  readonly input: Command | MarketChange;
  readonly recorded: RecordedRecord[];
  /** The journal's own events. They are the history, whatever today's engine says. */
  readonly history?: readonly EngineEvent[];
  readonly presumed?: true;
}

/** A trade. One known only from a log that departs from the rules lacks what the engine would add. */
export type Fill = Pick<TradeEvent, 'type' | 'symbol' | 'qty' | 'price'> & Partial<TradeEvent>;

export type StepEvent = Exclude<PlayedEvent, TradeEvent> | Fill;

/** What a seek plays. */
export interface StepInput {
  readonly input: Command | MarketChange;
  /** Played in place of `input`, so that the book follows the record where that departs from the rules. */
  readonly instead?: readonly Command[];
}

/** What lists and explanations need besides the move. */
export interface Outcome {
  /** Nanoseconds, as text because JSON has no `bigint`. */
  readonly time?: string;
  readonly file: string;
  readonly line: number;
  readonly symbol?: string;
  /** Whose command it is. */
  readonly member?: string;
  readonly events: readonly StepEvent[];
  readonly presumed?: true;
}

/** One position of the cursor. */
export interface Step extends StepInput, Outcome {
  /** From 1. Position 0 is the empty book before the first step. */
  readonly seq: number;
}

export interface Filter {
  readonly symbol?: string;
  readonly member?: string;
}

export function fillsOf(events: readonly StepEvent[]): Fill[] {
  return events.filter((event) => event.type === 'trade');
}

export function idOf(input: Command | MarketChange): string | undefined {
  return 'id' in input ? input.id : undefined;
}

/** The members whose command it is or whose orders traded. */
export function membersOf({ member, events }: Outcome): string[] {
  const members = member === undefined ? [] : [member];
  for (const event of events) {
    if (event.type !== 'trade') continue;
    if (event.takerMember) members.push(event.takerMember);
    if (event.makerMember) members.push(event.makerMember);
  }
  return members;
}

/** A step with no symbol, such as the close, concerns every symbol. */
export function concerns(step: Outcome, { symbol, member }: Filter): boolean {
  if (symbol !== undefined && (step.symbol ?? symbol) !== symbol) return false;
  return member === undefined || membersOf(step).includes(member);
}

export function mentions(event: StepEvent, id: string): boolean {
  return event.type === 'trade' ? event.taker === id || event.maker === id : 'id' in event && event.id === id;
}

/** Eastern ISO 8601, for a time as steps and the scratch database keep it. */
export function isoTime(time: string | bigint | null | undefined): string | null {
  return time == null ? null : formatTime(BigInt(time));
}
