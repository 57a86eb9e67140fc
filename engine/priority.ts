import type { Ladder } from './ladder.ts';
import { type Entry, entryAfter } from './level.ts';
import { DOLLAR } from './price.ts';
import { executablePrice, inProgram, reach } from './pricing.ts';
import { NONE, type Rank } from './rank.ts';
import { MAX_QTY } from './rejections.ts';
import type { BookSide } from './side.ts';

/** Entries in the order in which they trade. Advancing changes nothing in the book, so a match can be tried first. */
export interface QueueCursor {
  readonly current: Entry | null;
  advance(): void;
  /** From now on skips every minimum quantity above `size`, which may only fall. */
  skipMinimumsAbove(size: number): void;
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
  private readonly ladder: Ladder;
  private readonly floor: Rank;
  /** For RPI interest: whether it may trade at an executable price. */
  private readonly counts: ((executable: Rank) => boolean) | null;
  private size = MAX_QTY;
  /** The next entry at or through the displayed offer. */
  private locked: Entry | null;
  /** The next entry below the displayed offer. */
  private unlocked: Entry | null;

  constructor(side: BookSide, ladder: Ladder, floor: Rank, counts: ((executable: Rank) => boolean) | null = null) {
    this.side = side;
    this.ladder = ladder;
    this.floor = floor;
    this.counts = counts;
    const top = ladder.top?.first ?? null;
    this.locked = ladder.best >= side.displayedFar ? top : null;
    this.unlocked = this.locked === null ? top : (ladder.atOrBelow(side.displayedFar - 1)?.first ?? null);
    this.current = this.seek();
  }

  advance(): void {
    const { current } = this;
    if (current === null) return;
    if (current === this.locked) this.locked = entryAfter(current);
    else this.unlocked = entryAfter(current);
    this.current = this.seek();
  }

  skipMinimumsAbove(size: number): void {
    this.size = size;
    if (this.current !== null && this.current.minimum > size) this.current = this.seek();
  }

  private seek(): Entry | null {
    const { side, ladder } = this;
    for (let entry = this.nextAccepting(); entry !== null; entry = this.nextAccepting()) {
      const executable = executablePrice(side, entry.level.price);
      if (executable < this.floor || executable === NONE) return null;
      if (this.counts === null || this.counts(executable)) return entry;
      // All that are locked share one executable price, and all below $1.00 are outside the Program together.
      if (entry === this.locked) this.locked = null;
      else this.unlocked = (inProgram(side, executable) ? entry.level.worse : ladder.atOrBelow(-DOLLAR))?.first ?? null;
    }
    return null;
  }

  private nextAccepting(): Entry | null {
    const { side, ladder, size } = this;
    const unlocked = ladder.firstAccepting(this.unlocked, size);
    const locked = ladder.firstAccepting(this.locked, size);
    this.unlocked = unlocked;
    this.locked = locked !== null && locked.level.price >= side.displayedFar ? locked : null;
    if (this.locked === null || unlocked === null) return this.locked ?? unlocked;
    return unlocked.level.price > executablePrice(side, this.locked.level.price) ? unlocked : this.locked;
  }
}

/**
 * A ladder of ranges, in groups of levels that count as equal, and within a group by time. `lowestEqual` gives the
 * lowest price in the group that starts at a level; a result above that level's own price ends the walk.
 */
class RangeCursor implements QueueCursor {
  current: Entry | null = null;
  private readonly ladder: Ladder;
  private readonly lowestEqual: (price: Rank) => Rank;
  private size: number;
  /** The next entry of each level in the current group. */
  private readonly fronts: Entry[] = [];
  private nextGroup: Entry | null;

  constructor(ladder: Ladder, size: number, lowestEqual: (price: Rank) => Rank) {
    this.ladder = ladder;
    this.size = size;
    this.lowestEqual = lowestEqual;
    this.nextGroup = ladder.top?.first ?? null;
    this.advance();
  }

  advance(): void {
    do this.step();
    while (this.current !== null && this.current.minimum > this.size);
  }

  skipMinimumsAbove(size: number): void {
    this.size = size;
    if (this.current !== null && this.current.minimum > size) this.advance();
  }

  private step(): void {
    const { fronts, current } = this;
    if (current !== null) {
      const next = this.ladder.firstAccepting(current.later, this.size);
      if (next?.level === current.level) fronts[fronts.indexOf(current)] = next;
      else fronts.splice(fronts.indexOf(current), 1);
    }
    if (fronts.length === 0) this.openGroup();
    let earliest: Entry | null = null;
    for (const front of fronts) if (earliest === null || front.timePriority < earliest.timePriority) earliest = front;
    this.current = earliest;
  }

  private openGroup(): void {
    const { ladder, size } = this;
    let entry = ladder.firstAccepting(this.nextGroup, size);
    if (entry === null) return;
    const lowest = this.lowestEqual(entry.level.price);
    while (entry !== null && entry.level.price >= lowest) {
      this.fronts.push(entry);
      entry = ladder.firstAccepting(entry.level.worse?.first ?? null, size);
    }
    this.nextGroup = entry;
  }
}

/** Enhanced RPI Orders by highest reach, then earliest time: 11.24(g)(1)(C). */
export function byReach(side: BookSide, size = MAX_QTY): QueueCursor {
  return new RangeCursor(side.stepUps, size, (price) => reach(side, price));
}

/** The discretionary orders whose range covers `floor`, earliest first. */
export function byDiscretion(side: BookSide, floor: Rank, size: number): QueueCursor {
  return new RangeCursor(side.discretions, size, () => floor);
}
