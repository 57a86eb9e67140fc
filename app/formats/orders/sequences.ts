import type { MessageEntry, SequenceMark } from '../common/log-entry.ts';
import { isWithin } from './window.ts';

/** Numbers that were skipped. Another file or a resend may yet bring them. */
export interface Skipped {
  readonly parties: string;
  /** Each from its first number up to, but not including, its second. */
  ranges: (readonly [number, number])[];
}

interface Count {
  next: number;
  /** The message that set `next`. */
  by: MessageEntry;
  skipped: Skipped[];
}

const MOST_AWAITED = 1_000;

/** Follows MsgSeqNum in each direction of each session, over all the logs. */
export class Sequences {
  readonly #counts = new Map<string, Count>();

  /** What is missing before the message, if anything. */
  check(entry: MessageEntry, mark: SequenceMark): Skipped | undefined {
    const { seq, next, direction, parties } = mark;
    // A message that was rejected did arrive, whether or not the log kept it.
    const reverse = mark.rejects === undefined ? undefined : this.#counts.get(mark.reverse);
    if (reverse && reverse.next === mark.rejects) reverse.next++;
    const count = this.#counts.get(direction);
    if (!count || (seq < count.next && startsAgain(count, entry, mark))) {
      this.#counts.set(direction, { next, by: entry, skipped: [] });
      return undefined;
    }
    if (seq < count.next) {
      for (const each of count.skipped) each.ranges = each.ranges.flatMap((range) => without(range, seq, next));
      count.skipped = count.skipped.filter(({ ranges }) => ranges.length > 0);
    }
    const skipped: Skipped | undefined = seq > count.next ? { parties, ranges: [[count.next, seq]] } : undefined;
    if (skipped && count.skipped.push(skipped) > MOST_AWAITED) count.skipped.shift();
    if (next > count.next) Object.assign(count, { next, by: entry });
    return skipped;
  }
}

/** What is still missing, as a sentence. */
export function skippedText({ parties, ranges }: Skipped): string | undefined {
  const [first] = ranges;
  if (!first) return undefined;
  const numbers = ranges.slice(0, 5).map(([from, to]) => (to - from > 1 ? `${from} to ${to - 1}` : from));
  const verb = ranges.length > 1 || first[1] - first[0] > 1 ? 'are' : 'is';
  return `MsgSeqNum ${numbers.join(', ')}${ranges.length > 5 ? ' and more' : ''} ${verb} missing ${parties}.`;
}

/** A low number is a resend, a late message, another file's copy, or else the start of a new count. */
function startsAgain({ by, skipped }: Count, { file, time }: MessageEntry, { seq, isResent }: SequenceMark): boolean {
  if (isResent) return false;
  const isLater = time !== undefined && time > (by.time ?? time) && !isWithin(60, time, by.time);
  const isAwaited = skipped.some(({ ranges }) => ranges.some(([from, to]) => from <= seq && seq < to));
  return isLater || (file === by.file && !isAwaited);
}

function without([from, to]: readonly [number, number], start: number, end: number): [number, number][] {
  const parts: [number, number][] = [
    [from, Math.min(to, start)],
    [Math.max(from, end, start), to],
  ];
  return parts.filter(([first, last]) => first < last);
}
