import { z } from 'zod';
import { nameSchema, orderSchema } from '../../protocol/command-schema.ts';
import { action, query } from '../../runtime/methods.ts';
import { millisOf } from '../../runtime/time/instant.ts';
import { openingCommands } from '../../store/opening-commands.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { blotterMethods } from './blotter-methods.ts';
import { boardDelta, liveBook } from './board.ts';
import { Breaks } from './breaks.ts';
import { Desk, deskCommandSchema } from './desk.ts';
import { doubtsAbout } from './doubts.ts';
import { interventionMethods } from './interventions.ts';
import { LiveStats } from './live-stats.ts';
import { rliHistory, tape } from './recent.ts';
import { haltOf, Restrictions } from './restrictions.ts';
import { spelledSymbol } from './spelled-symbol.ts';
import { describeAttribution, MAX_RECENT } from './vocabulary.ts';

const count = z.int().min(0);
const seen = z
  .object({ dayId: count, revision: count, sweep: z.object({ beganAt: count, place: count }).optional() })
  .optional();
const recent = z.object({
  limit: z.int().min(1).max(MAX_RECENT).default(200),
  seen: z.object({ dayId: count, seq: count }).optional(),
});

/** The live market as the desk sees it, and what the desk can do to it. */
export function marketFeature(context: HostContext) {
  const { db, venue, journal, clock, banners } = context;
  const symbol = spelledSymbol(venue);
  const live = new LiveStats(context);
  const breaks = new Breaks(context);
  const restrictions = new Restrictions(context);
  const desk = new Desk(context, restrictions);

  function showHalt(): void {
    const isHalted = venue.engine.market().status === 'halted';
    const halt = isHalted ? restrictions.standing(haltOf()) : null;
    const text = `The whole market is halted${halt ? ` ${describeAttribution(halt)}` : '.'}`;
    // A danger banner is an alarm too, which the desk does not need for a halt that it explained itself.
    if (isHalted) banners.raise({ key: 'market-halt', tone: halt?.reason ? 'warning' : 'danger', text });
    else banners.clear('market-halt');
  }
  venue.onCommit((entries) => {
    if (entries.some(({ command: { type } }) => type === 'market' || type === 'close')) showHalt();
  });

  return {
    methods: {
      symbols: query(z.object({ seen }), async (input) =>
        boardDelta(await live.today(), venue.engine, millisOf(clock()), input.seen),
      ),
      book: query(z.object({ symbol, seen }), async (input) =>
        liveBook(await live.today(), venue.engine, input.symbol, input.seen),
      ),
      /** A symbol's own status, or the whole market's. */
      status: query(z.object({ symbol: symbol.optional() }).default({}), (input) => {
        const own = input.symbol !== undefined && venue.engine.symbol(input.symbol)?.ownHalt ? 'halted' : 'open';
        const status = input.symbol === undefined ? venue.engine.market().status : own;
        return { status, halt: status === 'halted' ? restrictions.standing(haltOf(input.symbol)) : null };
      }),
      tape: query(recent.extend({ symbol: symbol.optional(), member: nameSchema.optional() }), async (input) => {
        const today = await live.today();
        return tape(today, journal, breaks.of(today), input);
      }),
      rliHistory: query(recent.extend({ symbol }), async (input) => rliHistory(await live.today(), journal, input)),
      approvedRmos: query(z.void(), () =>
        openingCommands(db, venue.day.venue, 0).flatMap((command) =>
          command.type === 'rmo' && command.status === 'approved' ? command.member : [],
        ),
      ),
      submit: action(['desk'], deskCommandSchema, (command, caller) =>
        desk.submit(command, { username: caller.username }),
      ),
      doubts: query(
        orderSchema.pick({ side: true, qty: true, price: true, peg: true }).extend({ symbol }).strip(),
        async (order) => {
          const { stats } = await live.today();
          return doubtsAbout(
            order,
            venue.engine.symbol(order.symbol),
            stats.symbols.get(order.symbol)?.trades.last ?? null,
          );
        },
      ),
      ...interventionMethods(context, desk, restrictions),
      ...blotterMethods(context, live, breaks, restrictions),
    },
    start: showHalt,
    stop: (): Promise<void> => live.stop(),
  } satisfies Feature;
}
