import type { Command } from '../../../engine/commands.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';
import type { Input } from '../../formats/open.ts';
import { UNKNOWN_DAY } from '../../formats/options.ts';
import { type Day, easternDay, NANOS_PER_SECOND, type Nanos, parseTime } from '../../runtime/time/instant.ts';
import { explainStoreFault } from '../../store/faults.ts';
import type { Journal, TradingDay } from '../../store/journal.ts';
import type { PlayedEvent } from '../player.ts';

/** One command, or one record of market data, with what came of it. The journal and files both come down to these. */
export interface Step {
  readonly seq: number;
  readonly day: Day;
  readonly time: Nanos | undefined;
  readonly command: Command | undefined;
  readonly events: readonly PlayedEvent[];
}

const NANOS_PER_HOUR = 3_600n * NANOS_PER_SECOND;

/** The events are the recorded ones, so a later correction to the engine changes no past figure. */
export function* journalSteps(journal: Journal, { id, day }: TradingDay, afterSeq: number): Generator<Step> {
  try {
    for (const { seq, command, events } of journal.entries(id, afterSeq)) {
      yield { seq, day, time: parseTime(command.time), command, events };
    }
  } catch (error) {
    // Explained here, or the damage would be taken for the digest's own.
    throw explainStoreFault(error, "The console's database");
  }
}

/** Plays files from an empty book. Records that have no time fall on `undated`. */
export async function* fileSteps(input: Input, rulebook: Rulebook, undated = UNKNOWN_DAY): AsyncGenerator<Step[]> {
  const { Player } = await import('../player.ts');
  const player = new Player(input.mode, rulebook);
  const dayOf = dayFinder();
  for await (const batch of input.batches()) {
    const steps: Step[] = [];
    for (const record of batch) {
      if (record.kind !== 'command' && record.kind !== 'market') continue;
      const { time } = record;
      const command = record.kind === 'command' ? record.command : undefined;
      const events = player.apply(record);
      steps.push({ seq: player.seq, day: time === undefined ? undated : dayOf(time), time, command, events });
    }
    yield steps;
  }
}

/** `easternDay` for a stream of times. An Eastern day turns only on the hour. */
export function dayFinder(): (time: Nanos) => Day {
  let known = { hour: -1n, day: UNKNOWN_DAY };
  return (time) => {
    const hour = time / NANOS_PER_HOUR;
    if (hour !== known.hour) known = { hour, day: easternDay(time) };
    return known.day;
  };
}
