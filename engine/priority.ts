import type { Entry, Ladder, Level } from './ladder.ts';
import { executablePrice, reach } from './pricing.ts';
import { NONE, type Rank } from './rank.ts';
import type { BookSide } from './side.ts';

/** Entries in the order in which they trade. Advancing changes nothing in the book, so a match can be tried first. */
export interface QueueCursor {
  readonly current: Entry | null;
  advance(): void;
}

/** Executable price, then ranked price, then band, then time: 11.12(a). Negative when `a` goes first. */
export function comparePriority(side: BookSide, a: Entry, b: Entry): number {
  const first = executablePrice(side, a.level.price);
  const second = executablePrice(side, b.level.price);
  if (first !== second) return first > second ? -1 : 1;
  return b.level.price - a.level.price || a.level.band - b.level.band || a.order.timePriority - b.order.timePriority;
}

/**
 * A ladder in priority, down to an executable price of `floor`. That is the ladder's own order, except that levels
 * ranked at or through the displayed offer trade half a tick below it, and so come after any that rank in between.
 */
export class PriorityCursor implements QueueCursor {
  current: Entry | null = null;
  private readonly side: BookSide;
  private readonly floor: Rank;
  private readonly counts: ((executable: Rank) => boolean) | null;
  private locked: Level | null;
  private free: Level | null;

  constructor(side: BookSide, ladder: Ladder, floor: Rank, counts: ((executable: Rank) => boolean) | null = null) {
    this.side = side;
    this.floor = floor;
    this.counts = counts;
    this.locked = ladder.best >= side.displayedFar ? ladder.top : null;
    this.free = this.locked === null ? ladder.top : ladder.atOrBelow(side.displayedFar - 1);
    this.advance();
  }

  advance(): void {
    this.current = this.current?.later ?? null;
    while (this.current === null) {
      const level = this.nextLevel();
      if (level === null) return;
      const executable = executablePrice(this.side, level.price);
      if (executable < this.floor || executable === NONE) return;
      if (this.counts === null || this.counts(executable)) this.current = level.first;
    }
  }

  private nextLevel(): Level | null {
    const { side, locked, free } = this;
    if (locked === null || (free !== null && free.price > executablePrice(side, locked.price))) {
      this.free = free?.worse ?? null;
      return free;
    }
    this.locked = locked.worse !== null && locked.worse.price >= side.displayedFar ? locked.worse : null;
    return locked;
  }
}

/**
 * A ladder of ranges, in groups of levels that count as equal, and within a group by time. `lowestEqual` gives the
 * lowest price in the group that starts at a level; a result above that level's own price ends the walk.
 */
class RangeCursor implements QueueCursor {
  current: Entry | null = null;
  private readonly lowestEqual: (price: Rank) => Rank;
  private readonly fronts: Entry[] = [];
  private next: Level | null;

  constructor(ladder: Ladder, lowestEqual: (price: Rank) => Rank) {
    this.lowestEqual = lowestEqual;
    this.next = ladder.top;
    this.advance();
  }

  advance(): void {
    const { fronts, current } = this;
    if (current?.later) fronts[fronts.indexOf(current)] = current.later;
    else if (current !== null) fronts.splice(fronts.indexOf(current), 1);
    if (fronts.length === 0 && this.next !== null) {
      const lowest = this.lowestEqual(this.next.price);
      for (; this.next?.first && this.next.price >= lowest; this.next = this.next.worse) fronts.push(this.next.first);
    }
    let earliest: Entry | null = null;
    for (const front of fronts)
      if (earliest === null || front.order.timePriority < earliest.order.timePriority) earliest = front;
    this.current = earliest;
  }
}

/** Enhanced RPI Orders by highest reach, then earliest time: 11.24(g)(1)(C). */
export function byReach(side: BookSide): QueueCursor {
  return new RangeCursor(side.stepUps, (price) => reach(side, price));
}

/** The discretionary orders whose range covers `floor`, earliest first. */
export function byDiscretion(side: BookSide, floor: Rank): QueueCursor {
  return new RangeCursor(side.discretions, () => floor);
}
