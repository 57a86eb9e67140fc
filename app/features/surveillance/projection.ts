import type { CancelCommand, OrderCommand, ReplaceCommand } from '../../../engine/commands.ts';
import type { RejectedEvent, TradeEvent } from '../../../engine/events.ts';
import type { Reader, Recipe, Session } from '../../replay/projection-store/projection-store.ts';
import type { Step } from '../../replay/projection-store/steps.ts';
import { enteredRetailOrder, forgetFinished, type LiveRetailOrders } from '../../replay/totals/retail-orders.ts';
import type { Day } from '../../runtime/time/instant.ts';
import { dollars } from '../../runtime/wording.ts';
import type { Db } from '../../store/database.ts';
import { FINDINGS_SCHEMA, Sightings } from './finding-store.ts';
import { type Act, HORIZON_MS, msBetween, PATTERNS, type PatternKind, type Setting, TALLIES } from './patterns.ts';
import { ACCOUNTS_SCHEMA, AccountCounts } from './retail-priority.ts';
import type { Thresholds } from './vocabulary.ts';

interface WatchState {
  day: Day | undefined;
  readonly live: LiveRetailOrders;
  /** Retail Orders entered lately, by id: a request to cancel one counts even when it comes too late. */
  readonly lately: Map<string, Act>;
  /** The RMOs that are cleared for principal Retail Orders. */
  readonly principals: Set<string>;
  /** Each pattern's recent acts, by sender. */
  readonly recent: Readonly<Record<PatternKind, Map<string, Act[]>>>;
  /** The day's counts by kind and member, with the acts that no finding shows yet. */
  readonly tallies: Map<string, { total: number; readonly unshown: Act[] }>;
}

const PRUNE_EVERY = 20_000;

/** The digest that alerts are raised from. New thresholds apply to what it reads from then on. */
export function watchUnder(thresholds: Thresholds): Recipe<WatchState> {
  return {
    version: 1,
    schema: [FINDINGS_SCHEMA, ACCOUNTS_SCHEMA].join(';'),
    reader: (db, session, state) => new Watch(db, session, thresholds, state),
  };
}

function emptyState(): WatchState {
  const recent = Object.fromEntries(Object.keys(PATTERNS).map((kind) => [kind, new Map()])) as WatchState['recent'];
  return { day: undefined, live: new Map(), lately: new Map(), principals: new Set(), recent, tallies: new Map() };
}

class Watch implements Reader<WatchState> {
  readonly #session: Session;
  readonly #state: WatchState;
  readonly #setting: Setting;
  readonly #sightings: Sightings;
  readonly #accounts: AccountCounts;
  #latest: Step | undefined;

  constructor(db: Db, session: Session, thresholds: Thresholds, state?: WatchState) {
    this.#state = state ?? emptyState();
    this.#session = session;
    this.#setting = { thresholds, isResting: (order) => this.#state.live.get(order.id) === order };
    this.#sightings = new Sightings(db, session, thresholds);
    this.#accounts = new AccountCounts(db, session);
  }

  read(step: Step): void {
    const { command } = step;
    const state = this.#state;
    if (step.day !== state.day) for (const each of [...Object.values(state.recent), state.tallies]) each.clear();
    state.day = step.day;
    this.#latest = step;
    const entered = enteredRetailOrder(step);
    if (entered) this.#enter(step, entered);
    if (command?.type === 'cancel' || command?.type === 'replace') this.#amend(step, command);
    if (command?.type === 'rmo') state.principals[command.principal ? 'add' : 'delete'](command.member);
    for (const event of step.events) {
      if (event.type === 'trade' && event.takerMember === event.makerMember) this.#selfTrade(step, event);
      if (command?.type !== 'order') continue;
      if (event.type === 'rejected' && command.retail) this.#reject(step, command, event);
      if (event.type === 'accepted') this.#accounts.count(step, command);
      // The id of a finished Retail Order is free for any other.
      if (event.type === 'accepted' && !entered) state.lately.delete(command.id);
    }
    forgetFinished(state.live, step);
    if (step.seq % PRUNE_EVERY === 0) this.#prune();
  }

  flush(): WatchState {
    this.#sightings.write();
    this.#accounts.write();
    this.#prune();
    return this.#state;
  }

  #enter(step: Step, order: OrderCommand): void {
    const act = { seq: step.seq, time: step.time, order };
    this.#state.live.set(order.id, order);
    this.#state.lately.set(order.id, act);
    this.#look('burst', step, act);
    this.#look('regular-spacing', step, act);
    this.#look('both-sides', step, act, order.symbol);
  }

  #amend(step: Step, { type, id }: CancelCommand | ReplaceCommand): void {
    const { live, lately } = this.#state;
    const entry = lately.get(id);
    const order = live.get(id) ?? (entry && msBetween(entry, step) <= HORIZON_MS ? entry.order : undefined);
    const what = `asked to ${type}${live.has(id) ? '' : ', too late'}`;
    if (order) this.#look('cancel-replace', step, { seq: step.seq, time: step.time, order, what });
  }

  #selfTrade(step: Step, { taker, maker, qty, price }: TradeEvent): void {
    const order = this.#state.live.get(taker) ?? this.#state.live.get(maker);
    const what = `traded ${qty} at ${dollars(price)} with its own order ${order?.id === taker ? maker : taker}`;
    if (order) this.#count('self-trade', step, { seq: step.seq, time: step.time, order, what });
  }

  #reject(step: Step, order: OrderCommand, { reason, text }: RejectedEvent): void {
    const { capacity = 'agency' } = order;
    const isAllowed =
      this.#session.rulebook.retailCapacities.includes(capacity) &&
      (capacity !== 'principal' || this.#state.principals.has(order.member));
    if (reason !== 'not-rmo' && (reason !== 'unsupported' || isAllowed)) return;
    this.#count('rejects', step, { seq: step.seq, time: step.time, order, what: `rejected. ${text}` });
  }

  #count(kind: keyof typeof TALLIES, { day }: Step, act: Act): void {
    const { threshold, summary } = TALLIES[kind];
    const { member } = act.order;
    const tally = this.#state.tallies.get(kind + member) ?? { total: 0, unshown: [] };
    this.#state.tallies.set(kind + member, tally);
    tally.unshown.push(act);
    const total = ++tally.total;
    if (total < this.#setting.thresholds[threshold]) return;
    const acts = tally.unshown.splice(0);
    this.#sightings.note({ kind, day, member, account: null, acts, total, summary: summary(total) });
  }

  #look(kind: PatternKind, { day }: Step, act: Act, symbol = ''): void {
    if (act.time === undefined) return;
    const { member, account = null } = act.order;
    const sender = `${member}\0${account ?? ''}\0${symbol}`;
    const senders = this.#state.recent[kind];
    const recent = senders.get(sender) ?? [];
    if (recent.push(act) === 1) senders.set(sender, recent);
    const episode = PATTERNS[kind](recent, act, this.#setting);
    if (!episode) return;
    this.#sightings.note({ ...episode, kind, day, member, account });
    senders.delete(sender);
  }

  /** Forgets only what no pattern would use, so the findings are the same whenever it is done. */
  #prune(): void {
    const { lately, recent } = this.#state;
    const isOld = (act: Act | undefined): boolean =>
      act?.time === undefined || msBetween(act, this.#latest) > HORIZON_MS;
    for (const [id, act] of lately) if (isOld(act)) lately.delete(id);
    for (const senders of Object.values(recent)) {
      for (const [sender, acts] of senders) if (isOld(acts.at(-1))) senders.delete(sender);
    }
  }
}
