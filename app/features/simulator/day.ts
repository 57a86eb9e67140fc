import { type Command, SIDES } from '../../../engine/commands.ts';
import { DEFAULT_RULEBOOK, Engine, RULEBOOKS, type RulebookName } from '../../../engine/index.ts';
import { type Day, easternTime, millisOf, NANOS_PER_SECOND, nanosOf } from '../../runtime/time/instant.ts';
import type { JournalEntry } from '../../store/journal.ts';
import { ALGORITHMIC_RMO, DEMO_RMOS } from '../../venue/demo-members.ts';
import { Timestamper } from '../../venue/timestamper.ts';
import { LISTINGS, type Listing } from './listings.ts';
import { Random } from './random.ts';
import { SimulatedTraders } from './traders.ts';

const OPEN_SECONDS = 34_200n;
const SESSION_MS = 23_400_000;
const BURST = { symbol: 'DEMO', orders: 50, gapMs: 20, account: 'A00001', asPrincipal: 6 };

export interface DayOptions {
  readonly seed: number;
  readonly day: Day;
  /** How many the ordinary RMOs send. There are about six commands to each. */
  readonly retailOrders: number;
  readonly rulebook?: RulebookName;
  /** Whether the algorithmic RMO misbehaves, once, in the middle of the day. */
  readonly wayward?: boolean;
  readonly listings?: readonly Listing[];
}

export type SimulatedEntry = Pick<JournalEntry, 'seq' | 'command' | 'events'>;

/** A whole demo day as a session, from the RMOs' approvals at 9:30 to the close at 16:00. */
export function* simulateDay(options: DayOptions): Generator<SimulatedEntry['command']> {
  for (const { command } of simulateEntries(options)) yield command;
}

/** The same day, with the events that each command gave. */
export function* simulateEntries(options: DayOptions): Generator<SimulatedEntry> {
  const { seed, day, retailOrders, rulebook = DEFAULT_RULEBOOK, wayward = false, listings = LISTINGS } = options;
  const random = new Random(seed);
  const engine = new Engine(RULEBOOKS[rulebook]);
  const traders = new SimulatedTraders(random, engine);
  const weighted = listings.map((listing) => [listing, listing.weight] as const);
  const open = easternTime(day, OPEN_SECONDS * NANOS_PER_SECOND);
  const time = new Timestamper(open);
  let elapsedMs = 0;

  function* play(commands: Iterable<Command>): Generator<SimulatedEntry> {
    time.advanceTo(nanosOf(millisOf(open) + Math.floor(elapsedMs)));
    for (const untimed of commands) {
      const command = { ...untimed, time: time.next() };
      const events = engine.apply(command);
      yield { seq: engine.seq, command, events };
    }
  }

  /**
   * A machine's orders, evenly spaced on both sides from one account. The buys meet the firm's own order, and the
   * last few are as principal, for which it is not cleared.
   */
  function* misbehave(): Generator<SimulatedEntry> {
    const { symbol } = BURST;
    yield* play([
      traders.order(symbol, 'sell', ALGORITHMIC_RMO, { qty: 2_000, rpi: true, peg: 'primary', offset: '0.05' }),
    ]);
    for (let sent = 0; sent < BURST.orders + BURST.asPrincipal; sent++) {
      elapsedMs += BURST.gapMs;
      const side = SIDES[sent % 2] ?? 'buy';
      const capacity = sent < BURST.orders ? 'agency' : 'principal';
      yield* play([
        traders.order(symbol, side, ALGORITHMIC_RMO, { qty: 100, retail: 1, account: BURST.account, capacity }),
      ]);
    }
  }

  yield* play(DEMO_RMOS.map(({ mpid }) => ({ type: 'rmo', member: mpid, status: 'approved' })));
  for (const listing of listings) yield* play(traders.open(listing));
  for (let sent = 0; sent < retailOrders; ) {
    // Each wait is a random part of the time that is left, so that the day fills its hours and never overruns them.
    const movesLeft = 4 * (retailOrders - sent + 1);
    elapsedMs += (SESSION_MS - elapsedMs) * Math.min(0.5, random.exponential(1 / movesLeft));
    const listing = random.weighted(weighted);
    const before = sent;
    for (const entry of play(traders.move(listing))) {
      if (entry.command.type === 'order' && entry.command.retail) sent++;
      yield entry;
    }
    if (wayward && sent > before && sent === Math.ceil(retailOrders / 2)) yield* misbehave();
  }
  elapsedMs = Math.max(elapsedMs, SESSION_MS);
  yield* play([{ type: 'close' }]);
}
