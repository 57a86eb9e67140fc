import type { RliSide } from '../../../../engine/events.ts';
import { LIMITS } from '../../../protocol/limits.ts';
import { PARTICIPANTS, RETAIL_INTEREST } from '../../../protocol/sip/vocabulary.ts';
import { formatTime } from '../../../runtime/time/instant.ts';
import type { JournalEntry, VenueName } from '../../../store/journal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Connection } from '../session/connection.ts';
import type { Service } from './service.ts';

const linesOf = (lines: readonly object[]): Buffer =>
  Buffer.from(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));

/** The RLI for the consolidated feeds, as JSON lines: what is on now, and then each change once it is committed. */
export class RliStream implements Service {
  readonly #context: HostContext;
  readonly #connections = new Set<Connection>();

  constructor(context: HostContext) {
    this.#context = context;
    context.venue.onCommit((entries) => {
      if (this.#connections.size > 0) this.#broadcast(entries.flatMap((entry) => this.#changesIn(entry)));
    });
  }

  async serve(connection: Connection, refused: (why: string) => void): Promise<void> {
    if (this.#connections.size >= LIMITS.rliConnections) {
      connection.destroy(`There are already ${LIMITS.rliConnections} connections.`);
    } else {
      this.#connections.add(connection);
      // A commit is synchronous, so here the engine holds only what is committed.
      connection.send(linesOf([...this.#present(), { type: 'ready' }]));
      // A reader has nothing to say, and may close its own half of the connection.
      for await (const _ of connection.chunks());
      await connection.closed;
      this.#connections.delete(connection);
    }
    if (connection.fault) refused(connection.fault);
  }

  tick(): void {
    this.#broadcast([{ type: 'heartbeat' }]);
  }

  #present(): object[] {
    const { engine, day } = this.#context.venue;
    const time = formatTime(this.#context.clock());
    return engine.symbols().flatMap((symbol) => {
      const side = engine.symbol(symbol)?.rli ?? 'none';
      return side === 'none' ? [] : { type: 'state', time, ...indicatorOf(day.venue, symbol, side) };
    });
  }

  #changesIn({ dayId, command: { time }, events }: JournalEntry): object[] {
    const { venue, journal } = this.#context;
    return events.flatMap((event) => {
      if (event.type !== 'rli') return [];
      // The commit that closes one venue's day may open another's.
      const day = dayId === venue.day.id ? venue.day : (journal.day(dayId) ?? venue.day);
      return { type: 'change', time, ...indicatorOf(day.venue, event.symbol, event.side) };
    });
  }

  #broadcast(lines: readonly object[]): void {
    if (lines.length === 0) return;
    const bytes = linesOf(lines);
    for (const connection of this.#connections) connection.send(bytes);
  }
}

function indicatorOf(venue: VenueName, symbol: string, side: RliSide): object {
  return { participant: PARTICIPANTS[venue], symbol, side, cqs: RETAIL_INTEREST[side], uqdf: RETAIL_INTEREST[side] };
}
