import { formatTime, nanosOf } from '../../../app/runtime/time/instant.ts';

export const OPENING = [
  { type: 'rmo', member: 'ACME', status: 'approved' },
  { type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.10' },
];

let orders = 0;

/** The time this many milliseconds after 10:00 on a day of November 2026. */
export const at = (ms: number, day = 20) =>
  formatTime(nanosOf(Date.parse(`2026-11-${String(day).padStart(2, '0')}T10:00:00-05:00`) + ms));

export const retail = (time: string | undefined, more = {}) => ({
  ...{ type: 'order', id: `R${++orders}`, member: 'ACME', account: 'A1', symbol: 'ABC', side: 'buy', qty: 100 },
  ...{ price: '10.05', retail: 1, time, ...more },
});

export const times = <Made>(count: number, make: (index: number) => Made | Made[]) =>
  Array.from({ length: count }, (_, index) => make(index)).flat();

/** About `index` gaps of `gapMs`, and far from even. */
export const ragged = (index: number, gapMs: number) => index * gapMs + (index % 2) * Math.floor(gapMs / 2);

export const burst = (count: number, more = {}) => times(count, (n) => retail(at(ragged(n, 20)), more));

export const metronome = (count: number, gapMs = 3_000) => times(count, (n) => retail(at(n * gapMs + (n % 3) * 20)));

export const rejects = (count: number, more = {}, fromMs = 0) =>
  times(count, (n) => retail(at(fromMs + ragged(n, 5_000)), { capacity: 'principal', ...more }));

export const selfTrade = (maker = 'ACME') => [
  retail(at(0), { member: maker, retail: undefined, rpi: true, side: 'sell' }),
  retail(at(1)),
];

/** An account's orders with Retail Priority, so many on each of these days. */
export const priorityDays = (days: number[], count: number, more = {}) =>
  days.flatMap((day) => times(count, (n) => retail(at(ragged(n, 9_000), day), { retailPriority: true, ...more })));
