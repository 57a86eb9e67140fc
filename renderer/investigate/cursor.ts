import type { Spot } from '../../app/features/investigation/incidents/vocabulary.ts';
import type { Target } from '../../app/features/investigation/timeline/target.ts';
import type { ResultOf } from '../../app/main/host/api.ts';
import { call, messageOf } from '../api/client.ts';
import { createStore, useStore } from '../api/store.ts';
import { toast } from '../kit/toasts.tsx';

export type Moment = ResultOf<'investigation.seek'>;

export type TabId = 'why' | 'raw' | 'activity' | 'audit' | 'what-if' | 'incidents' | 'inputs';

/** The one cursor of a replay. It outlives the screen, so a look at the live market loses nothing. */
export interface Cursor {
  /** The investigation that the rest belongs to. */
  readonly id: string;
  readonly moment?: Moment;
  readonly member?: string;
  /** The book, tape and messages leave out the other members. */
  readonly isMemberOnly?: boolean;
  readonly isChartLarge?: boolean;
  /** Until the person picks a symbol, a time may lead to any. */
  readonly isSymbolChosen?: boolean;
  /** What Why explains: the cursor's step, or a row chosen in the tape. */
  readonly asked?: Pick<Spot, 'seq' | 'order'>;
  readonly tab: TabId;
  readonly isPlaying?: boolean;
  /** The moment was found while the records were still being read. */
  readonly wasReading?: boolean;
}

export interface Destination extends Pick<Spot, 'symbol' | 'order' | 'member'> {
  readonly target: Target;
}

export const cursor = createStore<Cursor>({ id: '', tab: 'why' });

export function useCursor(): Cursor {
  return useStore(cursor);
}

export function update(change: Partial<Cursor>): void {
  cursor.set({ ...cursor.get(), ...change });
}

/** Where a link or a bookmark wants the cursor, once the investigation with this id is on show. */
export const awaited = createStore<(Destination & { readonly id: string }) | undefined>(undefined);

/** Makes the cursor that of investigation `id`. */
export function attach(id: string): void {
  if (cursor.get().id !== id) cursor.set({ id, tab: 'why' });
}

export function destinationOf({ seq, symbol, order, member }: Spot): Destination {
  return { target: { kind: 'seq', seq }, symbol, order, member };
}

let moves: Promise<unknown> = Promise.resolve();
let latest = 0;

/**
 * Moves the cursor, one move at a time. `to` is asked when its turn comes, so that three quick steps are three steps;
 * a move to a fixed place is dropped if another is already waiting, so that dragging never lags.
 */
export function seek(to: Destination | ((seq: number) => Target)): Promise<void> {
  const [{ id }, turn] = [cursor.get(), ++latest];
  const move = moves.then(async () => {
    const { moment: from, member, isMemberOnly, id: current } = cursor.get();
    if (current !== id || (typeof to !== 'function' && turn !== latest)) return;
    const { target, symbol = from?.symbol, order } = typeof to === 'function' ? { target: to(from?.seq ?? 0) } : to;
    const moment = await call('investigation.seek', { id, target, symbol, member, withRivals: !isMemberOnly });
    if (cursor.get().id === id)
      update({
        moment,
        asked: { seq: moment.seq, order: order ?? moment.order },
      });
  });
  moves = move.catch(() => undefined);
  return move;
}

/** Shows the same moment and question again, from the complete timeline. */
export function refresh(): Promise<unknown> {
  moves = moves
    .then(async () => {
      const { id, moment: from, member, isMemberOnly } = cursor.get();
      if (!from) return;
      const target = { kind: 'seq', seq: from.seq } as const;
      const moment = await call('investigation.seek', {
        id,
        target,
        symbol: from.symbol,
        member,
        withRivals: !isMemberOnly,
      });
      if (cursor.get().id === id) update({ moment });
    })
    .catch(() => undefined);
  return moves;
}

/** A person's move: it stops playback, and tells of its own failure. */
export async function go(to: Parameters<typeof seek>[0]): Promise<void> {
  const { id } = cursor.get();
  update({ isPlaying: false });
  await seek(to).catch((error) => cursor.get().id === id && toast(messageOf(error), 'danger'));
}

/** Shows another symbol at the same moment. */
export function showSymbol(symbol: string): void {
  update({ isSymbolChosen: true });
  go({ target: { kind: 'seq', seq: cursor.get().moment?.seq ?? 0 }, symbol });
}

/** Goes to a step and explains it. */
export function goExplain(spot: Omit<Spot, 'member'>): void {
  update({ tab: 'why' });
  go(destinationOf(spot));
}

/** Explains a step, or shows its message if that tab is open, and leaves the cursor where it is. */
export function ask(seq: number, order?: string): void {
  update({ asked: { seq, order }, tab: cursor.get().tab === 'raw' ? 'raw' : 'why', isPlaying: false });
}
