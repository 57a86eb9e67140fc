import type { TableRow } from '../../../formats/tables/import.ts';
import { isDay } from '../../../runtime/calendar/days.ts';
import { STATUSES, type Status, VENUES, type VenueName } from '../records/vocabulary.ts';
import type { ExistingStatus } from '../rules/carry-over.ts';

export const STATUS_COLUMNS = {
  venue: ['venues', 'exchange', 'exchanges', 'market'],
  status: ['rmo status'],
  since: [
    'original date',
    'status date',
    'effective date',
    'effective',
    'approval date',
    'date approved',
    'approved on',
    'rmo since',
    'decision date',
    'date',
  ],
  principal: ['principal clearance', 'principal capacity', 'principal orders', 'cleared for principal'],
} as const;

const STATUS_WORDS: Readonly<Record<string, Status>> = {
  active: 'approved',
  rmo: 'approved',
  denied: 'disapproved',
  rejected: 'disapproved',
  revoked: 'disqualified',
  withdrew: 'withdrawn',
};

/** What people put in a cell that has nothing to say. */
export const PLACEHOLDER = /^(#?n\/a|n\.a\.?|none|null|tb[acd]|unknown|not (applicable|available|known)|[-–—?]+)$/i;

/** The row's status on each venue that it names. It refuses a cell that it cannot read. */
export function statusesIn(row: TableRow, mpid: string): ExistingStatus[] {
  const isFilled = (key: keyof typeof STATUS_COLUMNS): boolean => !PLACEHOLDER.test(row.text(key) ?? '-');
  if (!isFilled('status') && !isFilled('since') && !isFilled('venue')) return [];
  const status = row.has('status')
    ? (row.choice('status', STATUSES, STATUS_WORDS) ?? row.missing('status'))
    : 'approved';
  const since = row.day('since') ?? row.missing('since');
  if (!isDay(since)) row.refuseCell('since', 'is too long ago.');
  const principal = isFilled('principal') && row.flag('principal') === true;
  return venuesIn(row).map((venue) => ({ mpid, venue, status, since, principal }));
}

/** `BYX`, `Cboe EDGX`, `BYX and EDGX`. Any other word might be another market, as in `NYSE Arca`. */
function venuesIn(row: TableRow): VenueName[] {
  const words = (row.text('venue') ?? row.missing('venue')).toUpperCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const named = new Set(words.filter((word) => !/^(CBOE|BATS|EXCHANGE|INC|AND)$/.test(word)));
  const venues = VENUES.filter((venue) => named.has(venue));
  if (venues.length === 0 || venues.length < named.size) row.refuseCell('venue', `is not among ${VENUES.join(', ')}.`);
  return venues;
}
