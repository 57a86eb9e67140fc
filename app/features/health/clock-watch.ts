import { MAX_STEP_MS } from '../../runtime/clock-guard.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { formatTime, millisOf, type Nanos, nanosOf } from '../../runtime/time/instant.ts';
import { counted } from '../../runtime/wording.ts';
import type { HostContext } from '../../venue/feature.ts';
import { longestStopSetting } from '../../venue/folder-mode.ts';

const BANNER = 'clock';
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;

export interface ClockView {
  /** In `long-stop` the console has just started, and has nothing to check the clock against. */
  readonly trouble: 'jumped' | 'long-stop' | 'journal-ahead' | null;
  readonly machineTime: string;
  readonly consoleTime: string;
  readonly journalTime: string;
  readonly driftMs: number;
}

/** Says when the machine's clock, the console's time and the journal's disagree, and takes an operator's ruling. */
export class ClockWatch {
  readonly #context: HostContext;
  #isLongStop = false;

  /** Made before the first commit, which would turn the day. */
  constructor(context: HostContext) {
    this.#context = context;
    const { db, clock, clockGuard, venue, operators } = context;
    // At once, or a jump that is over within a second would go untold.
    clockGuard.onJump(() => this.check());
    const longestStopMs = longestStopSetting(db).get() * DAY_MS;
    const isChecked = clockGuard.isWatching && longestStopMs > 0 && !operators.isEmpty();
    if (!isChecked || millisOf(clock()) - venue.timeMs <= longestStopMs) return;
    this.#isLongStop = true;
    clockGuard.countFrom(nanosOf(venue.timeMs));
    venue.refusesOrders = () =>
      this.#trouble() === 'long-stop'
        ? 'No order is taken until an operator confirms the date under Health.'
        : undefined;
  }

  view(): ClockView {
    const { clock, clockGuard, venue } = this.#context;
    return {
      trouble: this.#trouble(),
      machineTime: formatTime(clockGuard.machine()),
      consoleTime: formatTime(clock()),
      journalTime: formatTime(nanosOf(venue.timeMs)),
      driftMs: Math.round(clockGuard.driftMs + clockGuard.jumpMs()),
    };
  }

  check(): void {
    const { banners } = this.#context;
    const text = this.#warning();
    if (text === undefined) banners.clear(BANNER);
    else banners.raise({ key: BANNER, tone: 'danger', text });
  }

  /** `seen` is the machine's time that the operator was shown, so that a second jump is not followed unseen. */
  async follow(seen: Nanos, actor: string): Promise<void> {
    const { venue, audit, clock, clockGuard } = this.#context;
    await venue.transact(({ afterCommit }) => {
      if (clockGuard.jumpMs() === 0) throw new Refusal("The console already follows the machine's clock.");
      const to = clockGuard.machine();
      if (Math.abs(millisOf(to - seen)) > 10 * MINUTE_MS) {
        throw new Refusal(`The machine's clock now reads ${shown(to)}. Check that, then confirm again.`);
      }
      const detail = { from: formatTime(clock()), to: formatTime(to) };
      audit.record({ actor, action: 'clock.followed', subject: 'clock', detail });
      afterCommit(() => clockGuard.countFrom(to));
    });
    // Turns the day, if the new time is in another.
    await venue.transact(() => undefined);
    this.check();
  }

  async reopenDay(actor: string): Promise<void> {
    const { venue, audit, clock } = this.#context;
    await venue.transact((transaction) => {
      if (this.#trouble() !== 'journal-ahead') throw new Refusal('The journal is not ahead of the clock.');
      const detail = { from: formatTime(nanosOf(venue.timeMs)), to: formatTime(clock()), closedDayId: venue.day.id };
      transaction.reopenAtClock(`operator:${actor}`);
      audit.record({ actor, action: 'clock.day-reopened', subject: 'clock', detail });
    });
    this.check();
  }

  #trouble(): ClockView['trouble'] {
    const { clock, clockGuard, venue } = this.#context;
    if (clockGuard.jumpMs() !== 0) return this.#isLongStop ? 'long-stop' : 'jumped';
    this.#isLongStop = false;
    // Whoever supplies the clock may set it back within a day on purpose.
    return venue.timeMs - millisOf(clock()) > (clockGuard.isWatching ? MAX_STEP_MS : DAY_MS) ? 'journal-ahead' : null;
  }

  #warning(): string | undefined {
    const { clockGuard, venue } = this.#context;
    const jumpMs = clockGuard.jumpMs();
    switch (this.#trouble()) {
      case 'jumped':
        return (
          `The machine's clock has jumped ${spanOf(jumpMs)} ${jumpMs > 0 ? 'ahead' : 'back'}. ` +
          'The console keeps its own time and trades on. Correct the clock, or confirm it under Health.'
        );
      case 'long-stop':
        return (
          `By the machine's clock, the console was stopped for ${spanOf(jumpMs)}. ` +
          'It takes no order until the date is confirmed under Health. If the clock is wrong, correct it and restart.'
        );
      case 'journal-ahead':
        return (
          `The journal has reached ${shown(nanosOf(venue.timeMs))}, which is ahead of the clock, so commands get that time. ` +
          'Correct the clock, or return to its time under Health.'
        );
      case null:
        return undefined;
    }
  }
}

function shown(time: Nanos): string {
  return formatTime(time).slice(0, 16).replace('T', ' ');
}

function spanOf(signedMs: number): string {
  const ms = Math.abs(signedMs);
  if (ms >= 2 * DAY_MS) return counted(Math.round(ms / DAY_MS), 'day');
  return ms >= 2 * HOUR_MS ? counted(Math.round(ms / HOUR_MS), 'hour') : counted(Math.round(ms / MINUTE_MS), 'minute');
}
