import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { venueDay } from '../../bench/venue-day.ts';
import { seeded } from '../../bench/workload.ts';

export const NEXT_DAY = '2026-11-23T10:00:00-05:00';

/** A venue's day with what crosses symbols: late cancels, unknown orders, RMO changes and a reused id. */
export function busyDay(count: number, symbols = 40, seed = 1) {
  const random = seeded(seed);
  const commands = [];
  for (const { time: _, ...command } of venueDay(count, symbols, seed)) {
    const [draw, earlier] = [random(), commands[Math.floor(random() * commands.length)]];
    if (commands.length < 100) commands.push(command);
    else if (draw > 0.999) commands.push({ type: 'cancel', id: 'never-entered' });
    else if (draw > 0.997)
      commands.push({ type: 'rmo', member: 'RET1', status: draw > 0.998 ? 'approved' : 'withdrawn' });
    else if (draw > 0.95 && earlier.id) commands.push({ type: 'replace', id: earlier.id, qty: 150 });
    else commands.push(command);
  }
  const twice = { type: 'order', id: 'twice', member: 'LP01', side: 'buy', qty: 100, price: '1.00' };
  return [...commands, { ...twice, symbol: 'AAAB' }, { ...twice, symbol: 'TIED' }];
}

/** Moves the clock on, so that the running day ends. Gives that day's id. */
export async function endDay({ context, setTime }, time = NEXT_DAY): Promise<number> {
  const { id } = context.venue.day;
  setTime(time);
  await context.venue.transact(() => undefined);
  return id;
}

export const rowCount = (db, table: string, dayId: number) =>
  db.prepare(`SELECT count(*) FROM ${table} WHERE day_id = ?`).pluck().get(dayId);

export const filesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .sort();
