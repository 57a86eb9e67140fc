import type { OrderCommand, OrderView, Price, QuoteView } from '../../../../engine/index.ts';
import { idOf } from '../../../replay/recorded.ts';
import { fillsOf, isoTime, mentions, type StepEvent, type StoredStep } from '../input/steps.ts';
import type { Life } from './life.ts';
import type { Trace } from './trace.ts';

/** A trade as the public feed prints it, with no party, side or kind of order. */
export interface Print {
  readonly qty: number;
  readonly price: Price;
}

/** A member's order while it rests. */
export interface OwnStanding {
  readonly leaves: number;
  /** Its ranked price, unless another's hidden order may have set that. */
  readonly price?: Price;
  readonly reach?: Price;
  /** Why it cannot trade, which depends only on the quotes. */
  readonly ineligible?: string;
}

type Report = Extract<StepEvent, { type: 'rejected' | 'cancelled' | 'routed' | 'replaced' }>;

/**
 * All that a member may be told of a step: its own order, the reports on that order, and the public feed. The engine's
 * decisions are not here, since even a reason for passing an order over tells of the orders around it.
 */
export interface Disclosure {
  readonly order: OrderCommand;
  readonly time: string | null;
  readonly nbbo?: QuoteView;
  /** The member's own request, if the step is one. */
  readonly request?: 'order' | 'cancel' | 'replace';
  readonly standing?: OwnStanding;
  /** Whether the step repriced it, so that `standing` may not be what a trade met. */
  readonly hasMoved: boolean;
  readonly presence: 'not-yet' | 'resting' | Life['state'];
  readonly fills: readonly Print[];
  readonly reports: readonly Report[];
  /** The step's other trades in the symbol. */
  readonly prints: readonly Print[];
}

export function disclosureOf(order: OrderCommand, step: StoredStep, { book, watched }: Trace, life: Life): Disclosure {
  const { id, member, symbol } = order;
  const { input, events, seq } = step;
  // Another member's order may be rejected for having the same id.
  const isOwn = idOf(input) === id && (step.member ?? member) === member;
  const request =
    isOwn && (input.type === 'order' || input.type === 'cancel' || input.type === 'replace') ? input.type : undefined;
  const trades = fillsOf(events).filter((fill) => fill.symbol === symbol);
  const printsOf = (isParty: boolean): Print[] =>
    trades.filter((fill) => mentions(fill, id) === isParty).map(({ qty, price }) => ({ qty, price }));
  const own = events.filter((event) => mentions(event, id) && (event.type !== 'rejected' || isOwn));
  const reports = own.filter(isReport);
  const isSeen = request !== undefined || trades.length + reports.length > 0;
  const resting = watched ?? [...(book?.bids ?? []), ...(book?.asks ?? [])].find((each) => each.id === id);
  const nbbo = book?.symbol === symbol && (book.nbbo.bid ?? book.nbbo.ask) !== null ? book.nbbo : undefined;
  const time = isoTime(step.time);
  return {
    order,
    // The exact time of a step that left no trace would show that something came in.
    time: time && !isSeen ? time.replace(/\.\d+/, '') : time,
    nbbo,
    request,
    standing: resting?.id === id && resting.member === member ? standingOf(resting) : undefined,
    hasMoved: !mayRankAtHiddenPrice(order) && own.some(({ type }) => type === 'repriced'),
    presence: seq < life.from ? 'not-yet' : seq > life.to ? life.state : 'resting',
    fills: printsOf(true),
    reports,
    prints: printsOf(false),
  };
}

function isReport(event: StepEvent): event is Report {
  return ['rejected', 'cancelled', 'routed', 'replaced'].includes(event.type);
}

function standingOf({ entered, leaves, ranked, reach, ineligible }: OrderView): OwnStanding {
  if (mayRankAtHiddenPrice(entered)) return { leaves };
  return { leaves, price: ranked ?? undefined, reach: reach ?? undefined, ineligible: ineligible ?? undefined };
}

/** Such an order ranks at the price of contra interest that it would cross and may not take. */
function mayRankAtHiddenPrice({ postOnly, minQty }: OrderCommand): boolean {
  return Boolean(postOnly || minQty);
}
