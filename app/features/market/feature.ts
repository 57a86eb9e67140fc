import { z } from 'zod';
import { MAX_NAME_LENGTH } from '../../protocol/command-fields.ts';
import { action, query } from '../../runtime/methods.ts';
import { millisOf } from '../../runtime/time/instant.ts';
import { openingCommands } from '../../store/opening-commands.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { boardDelta, liveBook } from './board.ts';
import { deskCommandSchema, submitFromDesk } from './desk.ts';
import { LiveStats } from './live-stats.ts';
import { rliHistory, tape } from './recent.ts';
import { MAX_RECENT } from './vocabulary.ts';

const symbol = z.string().min(1).max(MAX_NAME_LENGTH);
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
  const { db, venue, journal, clock } = context;
  const live = new LiveStats(context);
  return {
    methods: {
      symbols: query(z.object({ seen }), async (input) =>
        boardDelta(await live.today(), venue.engine, millisOf(clock()), input.seen),
      ),
      book: query(z.object({ symbol, seen }), async (input) =>
        liveBook(await live.today(), venue.engine, venue.spelling(input.symbol), input.seen),
      ),
      tape: query(recent.extend({ symbol: symbol.optional() }), async (input) =>
        tape(await live.today(), journal, { ...input, symbol: input.symbol && venue.spelling(input.symbol) }),
      ),
      rliHistory: query(recent.extend({ symbol }), async (input) =>
        rliHistory(await live.today(), journal, { ...input, symbol: venue.spelling(input.symbol) }),
      ),
      approvedRmos: query(z.void(), () =>
        openingCommands(db, venue.day.venue).flatMap((command) =>
          command.type === 'rmo' && command.status === 'approved' ? command.member : [],
        ),
      ),
      submit: action(['desk'], deskCommandSchema, (command, caller) => submitFromDesk(context, command, caller)),
    },
    stop: (): Promise<void> => live.stop(),
  } satisfies Feature;
}
