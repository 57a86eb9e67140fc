import { z } from 'zod';
import type { Command } from '../../../../engine/commands.ts';
import { Calendar } from '../../../runtime/calendar/calendar.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { formatTime, nanosOf } from '../../../runtime/time/instant.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { openRecords } from '../../membership/public.ts';
import { CachedSetting, type HostSettings } from '../common/settings.ts';
import { type Ended, HOURS_SOURCE, OrderTimes } from './order-times.ts';
import { easternMs, type Hours, hoursOf, nextSchedule, type Schedule, scheduleOn } from './schedule.ts';
import { type Span, spanIn } from './time-in-force.ts';

const byHandSchema = z.object({
  status: z.enum(['open', 'closed']),
  actor: z.string(),
  reason: z.string(),
  time: z.string(),
  /** When the schedule takes over again; `null` is never. */
  untilMs: z.number().nullable(),
  cancelsOrders: z.boolean(),
});

/** An opening or a closing that overrides the schedule. */
export type ByHand = z.infer<typeof byHandSchema>;

export interface Closing {
  readonly actor: string;
  readonly reason: string;
  /** `opened` is until someone opens it. */
  readonly until: 'opened' | 'next-open' | number;
  readonly cancelsOrders?: boolean;
}

/** Opens and closes the market, by the calendar and by hand. A market-wide halt outlasts both. */
export class MarketHours {
  readonly orders: OrderTimes;
  readonly #context: HostContext;
  readonly #settings: CachedSetting<HostSettings>;
  readonly #byHand: CachedSetting<ByHand | null>;
  /** Today's, on a business day while hours are on. */
  #schedule: Schedule | undefined;
  #dayId = 0;
  #dueMs = 0;
  /** Whether the audit trail already says why the status is about to change. */
  #isRecorded = false;

  constructor(context: HostContext, settings: CachedSetting<HostSettings>) {
    const { venue, changes } = context;
    this.#context = context;
    this.#settings = settings;
    this.#byHand = new CachedSetting(context, 'controls.by-hand', byHandSchema.nullable(), null);
    // Before the backlogs subscribe, so that they hear of a command once its due work is in them.
    venue.onBeforeCommand((command, transaction, source) => {
      if (source === HOURS_SOURCE) return;
      this.catchUp(transaction);
      this.#noticeByHand(command, source);
    });
    this.orders = new OrderTimes(context);
    venue.onEntry(({ command, source }) => {
      if (source !== HOURS_SOURCE && (command.type === 'market' || command.type === 'close')) this.reconsider();
    });
    venue.onRollback(() => this.reconsider());
    // Operators add closings under Appeals.
    changes.on((topics) => topics.includes('membership') && this.reconsider());
  }

  get schedule(): Schedule | undefined {
    return this.#schedule;
  }

  get hours(): Hours {
    return hoursOf(this.#context.venue.day.venue, this.#settings.get());
  }

  get byHand(): ByHand | undefined {
    const byHand = this.#byHand.get();
    return byHand && (byHand.untilMs === null || this.#context.venue.timeMs < byHand.untilMs) ? byHand : undefined;
  }

  get isOpen(): boolean {
    const { byHand } = this;
    return byHand ? byHand.status === 'open' : this.#isOpenBySchedule();
  }

  /** Whether the market is in its early or its post-market session. */
  get isExtendedHours(): boolean {
    const { timeMs } = this.#context.venue;
    const schedule = this.#schedule;
    if (!schedule || !this.isOpen || !this.#isOpenBySchedule()) return false;
    return timeMs < schedule.regularOpenMs || timeMs >= schedule.regularCloseMs;
  }

  calendar(): Calendar {
    return new Calendar(openRecords(this.#context.db).closings.all());
  }

  nextSchedule(): Schedule {
    const { day, timeMs } = this.#context.venue;
    return nextSchedule(this.calendar(), day.day, timeMs, this.hours);
  }

  /** For an order that arrives now, by its FIX or BOE TimeInForce. A closed market is the engine's to refuse. */
  spanOf(timeInForce: string, expireMs?: number): Span {
    const isInDay = this.isOpen && this.#context.venue.timeMs < (this.#schedule?.closeMs ?? 0);
    return spanIn(isInDay ? this.#schedule : undefined, timeInForce, expireMs);
  }

  isDue(nowMs: number): boolean {
    return this.#isStatusDue(nowMs) || nowMs >= this.orders.dueMs;
  }

  /** Something that the status depends on has changed. */
  reconsider(): void {
    this.#dueMs = 0;
  }

  /** Does whatever has fallen due. It runs before every command, so none slips past a close. */
  catchUp(transaction: Transaction): void {
    const { timeMs } = this.#context.venue;
    if (!this.isDue(timeMs)) return;
    const isStatusDue = this.#isStatusDue(timeMs);
    if (isStatusDue) this.#plan();
    this.orders.catchUp();
    if (isStatusDue) this.#setStatus(transaction);
  }

  close(transaction: Transaction, closing: Closing): void {
    this.catchUp(transaction);
    const { byHand } = this;
    // A closed market can still be kept from opening at its time.
    if (!this.isOpen && (closing.until !== 'opened' || byHand?.untilMs === null)) {
      throw new Refusal(`The market is already closed${byHand ? `, by ${byHand.actor}: ${byHand.reason}` : '.'}`);
    }
    this.#keepClosed(closing);
    this.catchUp(transaction);
  }

  open(transaction: Transaction, actor: string, reason: string): void {
    this.catchUp(transaction);
    if (this.isOpen) throw new Refusal('The market is already open.');
    this.#keepOpen(actor, reason);
    this.catchUp(transaction);
  }

  /** Ends a closing by hand, and leaves the market to its schedule. */
  release(transaction: Transaction, actor: string, reason: string): void {
    this.catchUp(transaction);
    if (this.byHand?.status !== 'closed') throw new Refusal('Nobody has closed the market by hand.');
    this.#override(null, 'market.returned-to-schedule', actor, { reason });
    this.catchUp(transaction);
  }

  #isStatusDue(nowMs: number): boolean {
    return nowMs >= this.#dueMs || this.#dayId !== this.#context.venue.day.id;
  }

  #isOpenBySchedule(): boolean {
    const { timeMs } = this.#context.venue;
    const schedule = this.#schedule;
    return schedule ? timeMs >= schedule.openMs && timeMs < schedule.closeMs : !this.#settings.get().hours;
  }

  #plan(): void {
    const { day, timeMs } = this.#context.venue;
    const hasHours = this.#settings.get().hours && this.calendar().isBusinessDay(day.day);
    const schedule = hasHours ? scheduleOn(day.day, this.hours) : undefined;
    const { openMs, regularOpenMs, regularCloseMs, closeMs } = schedule ?? {};
    const changes = [openMs, regularOpenMs, regularCloseMs, closeMs, this.byHand?.untilMs];
    this.#schedule = schedule;
    this.#dayId = day.id;
    this.#dueMs = Math.min(...changes.flatMap((atMs) => (atMs && atMs > timeMs ? atMs : [])));
  }

  #setStatus(transaction: Transaction): void {
    const { venue, audit, changes } = this.#context;
    const { isOpen, byHand } = this;
    const was = venue.engine.market().status;
    const status = isOpen ? 'open' : 'closed';
    const isRecorded = this.#isRecorded;
    this.#isRecorded = false;
    this.orders.follow(transaction, this.#ended(), this.#schedule?.regularCloseMs ?? 0);
    transaction.afterCommit(() => changes.announce('controls'));
    if (was === status || was === 'halted') return;
    transaction.submit({ type: 'market', status }, HOURS_SOURCE);
    if (!isOpen) this.orders.closeWhenEmpty();
    if (isRecorded || byHand) return;
    const detail = { reason: 'The schedule', earlyClose: isOpen ? undefined : this.#schedule?.earlyClose };
    audit.record({ actor: 'system', action: isOpen ? 'market.opened' : 'market.closed', subject: 'market', detail });
  }

  #ended(): Ended {
    if (!this.isOpen) return this.byHand?.cancelsOrders === false ? 'none' : 'all';
    return this.#schedule && this.#context.venue.timeMs >= this.#schedule.regularCloseMs ? 'day-orders' : 'none';
  }

  /** A command that opens or closes the market counts as done by hand, or the schedule would undo it. */
  #noticeByHand(command: Command, source: string): void {
    if (command.type !== 'close' && command.type !== 'market') return;
    const actor = source.replace(/^operator:/, '');
    if (command.type === 'close') {
      // With no hours, the next order opens the day again.
      if (this.isOpen && this.#settings.get().hours)
        this.#keepClosed({ actor, reason: 'Close day', until: 'next-open' });
    } else if (command.status === 'closed' && this.isOpen) {
      this.#keepClosed({ actor, reason: 'A market command', until: 'opened', cancelsOrders: false });
    } else if (command.status === 'open' && this.#context.venue.engine.market().status === 'closed') {
      this.#keepOpen(actor, 'A market command');
    }
  }

  #keepClosed({ actor, reason, until, cancelsOrders = true }: Closing): void {
    if (until === 'next-open' && !this.#settings.get().hours) {
      throw new Refusal('Trading hours are off, so there is no next open. Close it until it is opened by hand.');
    }
    const untilMs = until === 'opened' ? null : until === 'next-open' ? this.nextSchedule().openMs : until;
    const byHand = { status: 'closed', actor, reason, time: this.#time(), untilMs, cancelsOrders } as const;
    this.#override(byHand, 'market.closed', actor, { reason, until: untilMs && formatTime(nanosOf(untilMs)) });
  }

  /** Outside its hours, the market stays open until the day's close, or else until midnight. */
  #keepOpen(actor: string, reason: string): void {
    const { day, timeMs } = this.#context.venue;
    const closeMs = this.#schedule?.closeMs ?? 0;
    const untilMs = timeMs < closeMs ? closeMs : easternMs(day.day, '24:00');
    const byHand = { status: 'open', actor, reason, time: this.#time(), untilMs, cancelsOrders: false } as const;
    this.#override(this.#isOpenBySchedule() ? null : byHand, 'market.opened', actor, { reason });
  }

  #override(byHand: ByHand | null, action: string, actor: string, detail: Record<string, unknown>): void {
    this.#context.audit.record({ actor, action, subject: 'market', detail });
    this.#byHand.set(byHand);
    this.#isRecorded = true;
    this.reconsider();
  }

  #time(): string {
    return formatTime(nanosOf(this.#context.venue.timeMs));
  }
}
