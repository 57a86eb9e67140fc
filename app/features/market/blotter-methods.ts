import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import type { MemberView } from '../../../engine/views.ts';
import { nameSchema } from '../../protocol/command-schema.ts';
import { query } from '../../runtime/methods.ts';
import type { HostContext } from '../../venue/feature.ts';
import { Blotter, collect, EVERY_ROW } from './blotter.ts';
import { csvOf, FILLS, OPEN_ORDERS, REJECTS } from './blotter-csv.ts';
import type { Breaks } from './breaks.ts';
import type { LiveStats } from './live-stats.ts';
import { blockOf, type Restriction, type Restrictions } from './restrictions.ts';
import { spelledSymbol } from './spelled-symbol.ts';
import { BLOTTER_LISTS } from './vocabulary.ts';

const ofMember = z.object({ member: nameSchema });
const page = ofMember.extend({ offset: z.int().min(0).default(0), limit: z.int().min(1).max(1_000).default(200) });

export interface MemberRow extends MemberView {
  readonly member: string;
  readonly openOrders: number;
}

export interface MemberState extends MemberRow {
  readonly block: Restriction | null;
}

/** What a mass cancel would take now. */
export interface OpenCounts {
  readonly orders: number;
  readonly symbols: number;
  /** The member's in the symbol that was asked about, and all members' there. */
  readonly inSymbol: number;
  readonly allInSymbol: number;
  /** The port of the order that was asked about. */
  readonly port: string | null;
}

export function blotterMethods(context: HostContext, live: LiveStats, breaks: Breaks, restrictions: Restrictions) {
  const { venue, files } = context;
  const symbol = spelledSymbol(venue);
  const blotter = new Blotter(context, breaks);
  const rowOf = (member: string, counts = venue.engine.orderCounts()): MemberRow => ({
    ...venue.engine.member(member),
    member,
    openOrders: counts.get(member) ?? 0,
  });

  return {
    /** Those that have rested an order, traded or been rejected today, or have a block or a limit. */
    members: query(z.void(), async () => {
      const { index } = await live.today();
      const counts = venue.engine.orderCounts();
      const members = new Set([...counts.keys(), ...venue.engine.members(), ...index.members]);
      return Array.from(members, (member) => rowOf(member, counts));
    }),
    member: query(ofMember, ({ member }): MemberState => {
      const row = rowOf(member);
      return { ...row, block: row.status === 'blocked' ? restrictions.standing(blockOf(member)) : null };
    }),
    openCounts: query(
      z.object({ member: nameSchema, symbol, order: nameSchema }).partial(),
      async ({ member, symbol, order }): Promise<OpenCounts> => {
        const symbols = member === undefined ? [] : await blotter.openSymbols(member);
        return {
          orders: symbols.length,
          symbols: new Set(symbols).size,
          inSymbol: symbols.filter((each) => each === symbol).length,
          allInSymbol: (symbol !== undefined && venue.engine.symbol(symbol)?.restingOrders) || 0,
          port: order === undefined ? null : blotter.portOf(order),
        };
      },
    ),
    openOrders: query(page.extend({ symbol: symbol.optional() }), (input) =>
      collect(blotter.openOrders(input.member, input.symbol, input)),
    ),
    fills: query(page, async (input) => collect(blotter.fills(await live.today(), input.member, input))),
    rejects: query(page, async (input) => collect(blotter.rejects(await live.today(), input.member, input))),
    exportBlotter: query(ofMember.extend({ list: z.enum(BLOTTER_LISTS) }), async ({ member, list }) => {
      const today = await live.today();
      const csv = {
        orders: () => csvOf(OPEN_ORDERS, blotter.openOrders(member, undefined, EVERY_ROW)),
        trades: () => csvOf(FILLS, blotter.fills(today, member, EVERY_ROW)),
        rejects: () => csvOf(REJECTS, blotter.rejects(today, member, EVERY_ROW)),
      }[list];
      return files.create(`${member}-${list}-${today.day}.csv`, (path) => writeFile(path, csv()));
    }),
  };
}
