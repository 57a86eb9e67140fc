import type { Command } from '../../../engine/commands.ts';
import type { JournalEntry } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { Attribution } from './vocabulary.ts';

const OPERATOR = 'operator:';

/** A halt or block that stands. */
export interface Restriction extends Attribution {
  /** Its number in the audit trail, which tells it from a later one. */
  readonly record: number;
}

/** What can be halted or blocked, as the audit trail names it and its two actions. */
export interface Restrictable {
  readonly subject: string;
  readonly imposed: string;
  readonly lifted: string;
  /** Whether it holds only on the venue where it was imposed, and not after a change to the other's rulebook. */
  readonly isPerVenue?: true;
}

/** A symbol's halt, or with no symbol the whole market's. */
export function haltOf(symbol?: string): Restrictable {
  return symbol === undefined
    ? { subject: 'market', imposed: 'market.halted', lifted: 'market.resumed' }
    : { subject: `symbol:${symbol}`, imposed: 'symbol.halted', lifted: 'symbol.resumed', isPerVenue: true };
}

export function blockOf(member: string): Restrictable {
  return { subject: `mpid:${member}`, imposed: 'member.blocked', lifted: 'member.unblocked' };
}

export const sourceOf = (username: string): string => OPERATOR + username;

export const senderOf = (source: string): string => source.replace(OPERATOR, '');

/** Puts every halt and block in the audit trail, whoever sends it, and reads back the one that stands. */
export class Restrictions {
  readonly #context: Pick<HostContext, 'audit' | 'venue'>;
  /** Set only while the desk's own command runs. */
  #desk: { readonly reason: string | undefined } | undefined;

  constructor(context: Pick<HostContext, 'audit' | 'venue'>) {
    this.#context = context;
    context.venue.onEntry((entry) => this.#record(entry));
  }

  /** Runs `submit`, and records any halt or block that it makes or lifts with this reason. */
  withReason<Result>(reason: string | undefined, submit: () => Result): Result {
    this.#desk = { reason };
    try {
      return submit();
    } finally {
      this.#desk = undefined;
    }
  }

  /** `null` if it has been lifted, or was imposed by a version that kept no record of it. */
  standing({ subject, imposed, lifted, isPerVenue }: Restrictable): Restriction | null {
    const { audit, venue } = this.#context;
    for (const { seq, time, action, detail } of audit.about(subject).reverse()) {
      if (action !== imposed && action !== lifted) continue;
      const { venue: on, source, reason = null } = JSON.parse(detail);
      if (isPerVenue && on !== venue.day.venue) continue;
      return action === imposed ? { record: seq, by: senderOf(source), time, reason } : null;
    }
    return null;
  }

  #record({ dayId, seq, source, command, events }: JournalEntry): void {
    const change = changeBy(command);
    if (!change || events[0]?.type === 'rejected') return;
    const [what, isImposed] = change;
    // Each day opens by repeating what stands, and a feed repeats itself. But the desk may lift an unrecorded halt.
    const isDeskLifting = this.#desk !== undefined && !isImposed && command.type !== 'market';
    if (isImposed === (this.standing(what) !== null) && !isDeskLifting) return;
    const { audit, venue } = this.#context;
    const cancelled = events.filter(({ type }) => type === 'cancelled').length || undefined;
    audit.record({
      actor: source.startsWith(OPERATOR) ? senderOf(source) : 'system',
      action: isImposed ? what.imposed : what.lifted,
      subject: what.subject,
      detail: { reason: this.#desk?.reason, cancelled, venue: venue.day.venue, source, dayId, seq },
    });
  }
}

function changeBy(command: Command): [what: Restrictable, isImposed: boolean] | undefined {
  if (!('status' in command) || command.status === undefined) return undefined;
  if (command.type === 'symbol') return [haltOf(command.symbol), command.status === 'halted'];
  if (command.type === 'member') return [blockOf(command.member), command.status === 'blocked'];
  if (command.type === 'market' && command.status !== 'closed') return [haltOf(), command.status === 'halted'];
  return undefined;
}
