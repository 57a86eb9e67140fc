import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';
import type { Stopwatch } from '../../replay/totals/rli-time.ts';
import type { TradeTotals } from '../../replay/totals/trade-totals.ts';
import { millisOf, nanosOf } from '../../runtime/time/instant.ts';
import type { Db } from '../../store/database.ts';
import type { DayCheckpoint, SymbolStats } from './day-stats.ts';
import type { RliClock } from './vocabulary.ts';

const SYMBOLS_PER_SLICE = 500;
/** Raise it when a checkpoint, or the index saved with it, must hold more. */
const LAYOUT = 3;

interface StoredSymbol extends Omit<TradeTotals, 'improvement'>, Record<keyof SymbolStats['rli'], RliClock> {
  readonly symbol: string;
  readonly revision: number;
  readonly quotedMs?: number | null;
  readonly improvement: string;
}

/** `market_checkpoint.state`, as JSON. */
interface StoredState extends Pick<DayCheckpoint, 'openedMs' | 'closedMs'> {
  readonly layout?: number;
  /** Each is a JSON list of `StoredSymbol`, in gzip and base64. */
  readonly slices: readonly string[];
}

export function rliClockOf({ isOn, since, total }: Stopwatch): RliClock {
  return { isOn, sinceMs: since === null ? null : millisOf(since), onMs: millisOf(total) };
}

/** `undefined` if the day has none, or only one in another layout. The day is then read from its start. */
export function loadCheckpoint(db: Db, dayId: number): DayCheckpoint | undefined {
  const row = db
    .prepare<[number], { seq: number; state: string }>('SELECT seq, state FROM market_checkpoint WHERE day_id = ?')
    .get(dayId);
  if (!row) return undefined;
  const { layout, slices, ...hours }: StoredState = JSON.parse(row.state);
  if (layout !== LAYOUT) return undefined;
  const symbols = slices.flatMap((slice) => JSON.parse(String(gunzipSync(Buffer.from(slice, 'base64')))));
  return { ...hours, seq: row.seq, symbols: symbols.map(statsOf) };
}

/** Orders are matched between the slices. Compressed, a wide market's checkpoint is quick to commit as well. */
export async function encodeCheckpoint({ openedMs, closedMs, symbols }: DayCheckpoint): Promise<string> {
  const slices: string[] = [];
  for (let at = 0; at < symbols.length; at += SYMBOLS_PER_SLICE) {
    const json = JSON.stringify(symbols.slice(at, at + SYMBOLS_PER_SLICE).map(storedOf));
    slices.push((await promisify(gzip)(json)).toString('base64'));
  }
  return JSON.stringify({ layout: LAYOUT, openedMs, closedMs, slices } satisfies StoredState);
}

export function saveCheckpoint(db: Db, dayId: number, seq: number, encoded: string): void {
  db.prepare('DELETE FROM market_checkpoint').run();
  db.prepare('INSERT INTO market_checkpoint VALUES (?, ?, ?)').run(dayId, seq, encoded);
}

function storedOf({ symbol, revision, quotedMs, trades, rli }: SymbolStats): StoredSymbol {
  const [buy, sell, either] = [rliClockOf(rli.buy), rliClockOf(rli.sell), rliClockOf(rli.either)];
  return { symbol, revision, quotedMs, ...trades, improvement: String(trades.improvement), buy, sell, either };
}

function statsOf({ symbol, revision, quotedMs = null, buy, sell, either, ...trades }: StoredSymbol): SymbolStats {
  const rli = { buy: stopwatchOf(buy), sell: stopwatchOf(sell), either: stopwatchOf(either) };
  return {
    symbol,
    revision,
    quotedMs,
    trades: { ...trades, improvement: BigInt(trades.improvement) },
    rli,
  };
}

function stopwatchOf({ isOn, sinceMs, onMs }: RliClock): Stopwatch {
  return { isOn, since: sinceMs === null ? null : nanosOf(sinceMs), total: nanosOf(onMs) };
}
