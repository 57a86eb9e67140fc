import type { CancelCommand, OrderCommand, ReplaceCommand } from '../../../engine/commands.ts';
import type { RejectedEvent, TradeEvent } from '../../../engine/events.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';
import type { Fold, Projection } from '../../replay/core/projection.ts';
import type { Step } from '../../replay/core/step.ts';
import type { KnownBreaks } from '../../replay/projection-store/projection-store.ts';
import { forgetFinished, type LiveRetailOrders } from '../../replay/totals/retail-orders.ts';
import type { Day, Nanos } from '../../runtime/time/instant.ts';
import { dollars } from '../../runtime/wording.ts';
import { type Detected, type DetectorState, detect } from './detector.ts';
import { type Activity, HORIZON_MS, msBetween } from './patterns.ts';
import { type AccountDay, countAccountOrder } from './retail-priority.ts';
import type { Thresholds } from './vocabulary.ts';

export interface SurveillanceState {
  readonly live: LiveRetailOrders;
  /** Retail Orders entered lately, by id: a request to cancel one counts even when it comes too late. */
  readonly lately: Map<string, Activity>;
  /** The RMOs that are cleared for principal Retail Orders. */
  readonly principals: Set<string>;
  /** The `tradeId` of each self-trade that has been listed, and of those among them that have been broken since. */
  readonly selfTrades: Set<string>;
  readonly breaks: string[];
  readonly activity: Activity[];
  readonly accounts: Map<string, AccountDay>;
  /** The days on which any order was accepted. */
  readonly days: Set<Day>;
  /** What the detector remembers of activity that has been saved and dropped. */
  readonly detector?: DetectorState;
}

export interface SurveillanceResult extends Detected {
  /** An account may have several counts for a day. That of its first order with Retail Priority comes first. */
  readonly accounts: readonly AccountDay[];
  readonly days: ReadonlySet<Day>;
  readonly breaks: readonly string[];
}

const PRUNE_EVERY = 20_000;

/**
 * A sender's patterns span symbols. So a fold only lists what happened to Retail Orders, and the merge looks for
 * patterns in all the lists together, in order of arrival.
 */
export const SURVEILLANCE: Projection<SurveillanceState, SurveillanceResult, Thresholds & KnownBreaks> = {
  module: import.meta.url,
  name: 'SURVEILLANCE',
  start: ({ rulebook, options }, checkpoint) =>
    new SurveillanceFold(rulebook, options, { ...emptyState(), ...checkpoint }),
  merge(checkpoints, thresholds) {
    const activity = checkpoints.flatMap((each) => each.activity).sort(byArrival);
    const accounts = checkpoints.flatMap((each) => [...each.accounts.values()]);
    return {
      ...detect(activity, thresholds, checkpoints[0]?.detector),
      accounts: accounts.sort((a, b) => (a.firstPriority?.seq ?? 0) - (b.firstPriority?.seq ?? 0)),
      days: new Set(checkpoints.flatMap((each) => [...each.days])),
      breaks: checkpoints.flatMap((each) => each.breaks),
    };
  },
};

export function emptyState(): SurveillanceState {
  return {
    live: new Map(),
    lately: new Map(),
    principals: new Set(),
    selfTrades: new Set(),
    breaks: [],
    activity: [],
    accounts: new Map(),
    days: new Set(),
  };
}

function byArrival(a: Activity, b: Activity): number {
  return a.seq - b.seq || Number(a.order.symbol > b.order.symbol) - Number(a.order.symbol < b.order.symbol);
}

class SurveillanceFold implements Fold<SurveillanceState> {
  readonly #rulebook: Rulebook;
  readonly #brokenTrades: KnownBreaks['brokenTrades'];
  readonly #state: SurveillanceState;
  #steps = 0;
  #clock: Nanos | undefined;

  constructor(rulebook: Rulebook, { brokenTrades }: KnownBreaks, state: SurveillanceState) {
    this.#brokenTrades = brokenTrades;
    this.#rulebook = rulebook;
    this.#state = state;
  }

  add(step: Step): void {
    const { command } = step;
    const { live, principals } = this.#state;
    this.#clock = step.clock;
    if (command?.type === 'cancel' || command?.type === 'replace') this.#amend(step, command);
    if (command?.type === 'rmo') principals[command.principal ? 'add' : 'delete'](command.member);
    for (const event of step.events) {
      switch (event.type) {
        case 'accepted':
          if (command?.type === 'order') this.#accept(step, command);
          break;
        case 'rejected':
          if (command?.type === 'order' && command.retail) this.#reject(step, command, event);
          break;
        case 'trade':
          if (event.takerMember === event.makerMember) this.#selfTrade(step, event);
          break;
        case 'broken':
          if (this.#state.selfTrades.has(event.tradeId)) this.#state.breaks.push(event.tradeId);
          break;
        case 'print':
        case 'replaced':
        case 'repriced':
        case 'cancelled':
        case 'routed':
        case 'rli':
        case 'nbbo':
          break;
        default:
          event satisfies never;
      }
    }
    forgetFinished(live, step, (order) => order !== command && this.#list('finished', step, order));
    if (command?.type === 'order' && live.get(command.id) === command) this.#list('posted', step, command);
    if (++this.#steps % PRUNE_EVERY === 0) this.#prune();
  }

  checkpoint(): SurveillanceState {
    this.#prune();
    return this.#state;
  }

  #accept(step: Step, order: OrderCommand): void {
    const { live, lately, accounts, days } = this.#state;
    days.add(step.day);
    countAccountOrder(accounts, step, order);
    if (order.retail) {
      live.set(order.id, order);
      lately.set(order.id, this.#list('entered', step, order));
    } else {
      // The id of a finished Retail Order is free for any other.
      lately.delete(order.id);
    }
  }

  #amend(step: Step, { type, id }: CancelCommand | ReplaceCommand): void {
    const { live, lately } = this.#state;
    const entry = lately.get(id);
    const order = live.get(id) ?? (entry && !this.#isOld(entry) ? entry.order : undefined);
    if (order) this.#list('amended', step, order, `asked to ${type}${live.has(id) ? '' : ', too late'}`);
  }

  #selfTrade(step: Step, { tradeId, taker, maker, qty, price }: TradeEvent): void {
    const order = this.#state.live.get(taker) ?? this.#state.live.get(maker);
    if (!order || this.#brokenTrades?.has(tradeId)) return;
    this.#state.selfTrades.add(tradeId);
    const what = `traded ${qty} at ${dollars(price)} with its own order ${order.id === taker ? maker : taker}`;
    this.#list('self-trade', step, order, what);
  }

  #reject(step: Step, order: OrderCommand, { reason, text }: RejectedEvent): void {
    const { capacity = 'agency' } = order;
    const isAllowed =
      this.#rulebook.retailCapacities.includes(capacity) &&
      (capacity !== 'principal' || this.#state.principals.has(order.member));
    if (reason !== 'not-rmo' && (reason !== 'unsupported' || isAllowed)) return;
    this.#list('rejected', step, order, `rejected. ${text}`);
  }

  #list(type: Activity['type'], { seq, day, time }: Step, order: OrderCommand, what?: string): Activity {
    const activity = { type, seq, day, time, order, what };
    this.#state.activity.push(activity);
    return activity;
  }

  #isOld(entry: Activity): boolean {
    return entry.time === undefined || msBetween(entry, { time: this.#clock }) > HORIZON_MS;
  }

  #prune(): void {
    for (const [id, entry] of this.#state.lately) if (this.#isOld(entry)) this.#state.lately.delete(id);
  }
}
