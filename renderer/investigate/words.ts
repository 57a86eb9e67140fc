import { plural } from '../kit/format.ts';
import type { OpenInvestigation } from './open.ts';

type Counts = OpenInvestigation['summary']['counts'];

/** How many rows and messages gave no record. Repeats are not among them, since their first copies count. */
export function droppedCount({ droppedRows = 0, skipped = 0, unreadFills = 0 }: Counts): number {
  return droppedRows + skipped + unreadFills;
}

export function leftOutText({ droppedRows, skipped, unreadFills, repeats, unprotectedQuotes }: Counts): string {
  const kinds = [
    droppedRows && `${plural(droppedRows, 'row')} with no record`,
    skipped && `${plural(skipped, 'message')} that cannot be replayed`,
    unreadFills && `${plural(unreadFills, 'fill')} with no size, price or symbol`,
    repeats && plural(repeats, 'repeat'),
    unprotectedQuotes && `${plural(unprotectedQuotes, 'quote')} with a side that is not protected`,
  ];
  return kinds.filter(Boolean).join('; ') || 'Nothing';
}

/** An order with its member, unless its id already names that, as a FIX order's does. */
export function orderOfMember(id: string | null | undefined, member: string | null | undefined): string {
  return id && member && !id.startsWith(`${member}:`) ? `${id} (${member})` : (id ?? '');
}
