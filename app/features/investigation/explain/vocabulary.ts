import type { Side } from '../../../../engine/commands.ts';
import type { RliSide } from '../../../../engine/events.ts';
import type { Price } from '../../../../engine/price.ts';
import type { RulebookName } from '../../../../engine/rulebooks.ts';
import type { QuoteView } from '../../../../engine/views.ts';
import type { Finding } from '../audit/vocabulary.ts';
import type { BookRow } from '../timeline/moment.ts';
import type { Life } from './life.ts';

export interface Question {
  readonly seq: number;
  /** Whose answer is wanted. Failing that, the order of `member` that the step most concerns; failing that, the step's own. */
  readonly order?: string;
  readonly member?: string;
  /** The book to look in, for a step that has no symbol. */
  readonly symbol?: string;
}

export interface Sentence {
  readonly text: string;
  /** Such as `BYX Rule 11.24(g)(1)(A)`. */
  readonly rule?: string;
}

export interface QueueRow extends BookRow {
  /** From 1. */
  readonly place: number;
  readonly executable: Price | null;
  readonly filled: number;
  /** Its fill, or why it was passed over, in a few words. */
  readonly outcome: Sentence;
}

/** Why one step went as it did, told for one order. */
export interface Explanation {
  readonly seq: number;
  readonly time: string | null;
  readonly symbol?: string;
  readonly rulebook: RulebookName;
  /** Where the step was read. */
  readonly origin?: string;
  readonly order?: string;
  readonly member?: string;
  /** What became of `order` here, and why. The first sentence is the short answer. */
  readonly answer: readonly Sentence[];
  /** What may be sent to the order's member: only its own order and what the public feed showed. */
  readonly forMember?: string;
  /** Where the record departs from what is told here. */
  readonly findings: readonly Finding[];
  /** What is missing from the files, or presumed, that could bear on the answer and that no finding gives. */
  readonly doubts?: readonly string[];
  /** As the step found it. */
  readonly market?: { readonly nbbo: QuoteView; readonly away: QuoteView; readonly rli: RliSide };
  /** Each of the engine's decisions in turn. */
  readonly story: readonly Sentence[];
  /** The resting orders that the taker met, in priority. `omitted` of those looked at lie further back. */
  readonly queue?: { readonly side: Side; readonly rows: readonly QueueRow[]; readonly omitted: number };
  readonly life?: Life;
  /** Set while the records are still being read: `life` and `findings` go no further than this step. */
  readonly readUpTo?: number;
}

export type ExplanationBody = Omit<Explanation, 'seq' | 'time' | 'rulebook' | 'findings'>;

export function sentenceText({ text, rule }: Sentence): string {
  return rule ? `${text} [${rule}]` : text;
}
