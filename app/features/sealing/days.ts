import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Db } from '../../store/database.ts';
import type { TradingDay } from '../../store/journal.ts';
import { keptFilePath } from '../../store/kept-files.ts';
import type { HostContext } from '../../venue/feature.ts';

export interface EndedDay extends Pick<TradingDay, 'id' | 'day' | 'venue' | 'rulebook'> {
  readonly commands: number;
  /** `missing` is sealed, with its files out of reach. */
  readonly state: 'in-database' | 'sealed' | 'missing';
  readonly bytes: number | null;
  /** The folder that it was moved to. */
  readonly place: string | null;
}

interface Row extends Omit<EndedDay, 'state' | 'place'> {
  readonly firstFile: string | null;
}

const ENDED_DAYS = `
  SELECT id, day, venue, rulebook, bytes,
    coalesce(commands, (SELECT max(seq) FROM journal WHERE day_id = d.id), 0) AS commands,
    coalesce(contents ->> '$.parts[0].commands.name', contents ->> '$.messageParts[0].file.name') AS firstFile
  FROM trading_days d LEFT JOIN sealed_days s ON s.day_id = d.id
  WHERE ended AND (bytes IS NOT NULL OR EXISTS (SELECT 1 FROM journal WHERE day_id = d.id)
    OR EXISTS (SELECT 1 FROM port_messages WHERE day_id = d.id))
  ORDER BY id DESC`;

const UNSEALED_DAYS = `
  SELECT id FROM trading_days d WHERE ended AND id NOT IN (SELECT day_id FROM sealed_days)
    AND (EXISTS (SELECT 1 FROM journal WHERE day_id = d.id) OR EXISTS (SELECT 1 FROM port_messages WHERE day_id = d.id))
  ORDER BY id`;

/** Ended days that hold anything and are still in the database, oldest first. */
export function unsealedDays({ db, journal }: HostContext): TradingDay[] {
  const ids = db.prepare<[], number>(UNSEALED_DAYS).pluck().all();
  return ids.map((id) => journal.day(id) as TradingDay);
}

/** Ended days that hold anything, latest first. */
export async function endedDays({ db, dataDir }: HostContext): Promise<EndedDay[]> {
  const days: EndedDay[] = [];
  for (const { firstFile, ...day } of db.prepare<[], Row>(ENDED_DAYS).all()) {
    days.push({ ...day, ...(await whereabouts(db, dataDir, firstFile)) });
  }
  return days;
}

async function whereabouts(db: Db, dataDir: string, name: string | null): Promise<Pick<EndedDay, 'state' | 'place'>> {
  if (name === null) return { state: 'in-database', place: null };
  const path = keptFilePath(db, name);
  const root = resolve(path.slice(0, -name.length));
  const state = (await stat(path).catch(() => undefined)) ? 'sealed' : 'missing';
  return { state, place: root === resolve(dataDir) ? null : root };
}
