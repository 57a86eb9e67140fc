import type { Schedule } from './schedule.ts';

/** When an order may first trade, and when it ends. With no end, it lasts for as long as a Day order would. */
export interface Span {
  readonly startMs: number;
  readonly endMs?: number;
}

type Sessions = readonly [from: 'openMs' | 'preMarketMs' | 'regularOpenMs', until: 'regularCloseMs' | 'closeMs'];

/** By FIX and BOE TimeInForce. IOC and FOK have no sessions. */
const SESSIONS: ReadonlyMap<string, Sessions> = new Map([
  ['0', ['openMs', 'regularCloseMs']],
  ['1', ['openMs', 'regularCloseMs']],
  ['5', ['openMs', 'closeMs']],
  ['6', ['openMs', 'closeMs']],
  ['E', ['preMarketMs', 'regularCloseMs']],
  ['X', ['preMarketMs', 'closeMs']],
  ['T', ['preMarketMs', 'closeMs']],
  ['R', ['regularOpenMs', 'regularCloseMs']],
  ['P', ['regularOpenMs', 'closeMs']],
]);

/** With no `schedule`, only an ExpireTime limits the order. */
export function spanIn(schedule: Schedule | undefined, timeInForce: string, expireMs?: number): Span {
  const sessions = SESSIONS.get(timeInForce);
  if (!schedule || !sessions) return { startMs: 0, endMs: expireMs };
  const [from, until] = sessions;
  return {
    // The desk may have opened the market before its time.
    startMs: from === 'openMs' ? 0 : schedule[from],
    endMs: Math.min(schedule[until], expireMs ?? Number.POSITIVE_INFINITY),
  };
}
