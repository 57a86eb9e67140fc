import type { Db } from '../store/database.ts';
import type { Clock } from '../time/clock.ts';

/** Gives a new demo folder some earlier days, through a `Venue` of its own on a clock set back. */
export async function playPastDays(_db: Db, _clock: Clock): Promise<void> {}
