import type { HostContext } from '../../venue/feature.ts';
import { BREAKS } from './journal-index.ts';
import type { LiveDay } from './live-stats.ts';
import { senderOf } from './restrictions.ts';
import type { Attribution } from './vocabulary.ts';

export const tradeSubject = (dayId: number, tradeId: string): string => `trade:${dayId}/${tradeId}`;

/** Today's broken trades by `tradeId`. Each break is read from the journal once. */
export class Breaks {
  readonly #context: Pick<HostContext, 'audit' | 'journal'>;
  #known = { dayId: 0, seq: 0, breaks: new Map<string, Attribution>() };

  constructor(context: Pick<HostContext, 'audit' | 'journal'>) {
    this.#context = context;
  }

  of({ dayId, stats, index }: LiveDay): ReadonlyMap<string, Attribution> {
    const { audit, journal } = this.#context;
    if (this.#known.dayId !== dayId) this.#known = { dayId, seq: 0, breaks: new Map() };
    const { seq, breaks } = this.#known;
    const entries = index.latest(BREAKS, seq).flatMap((each) => journal.page(dayId, each - 1, 1));
    for (const { command, source } of entries) {
      if (command.type !== 'break') continue;
      const [record] = audit.about(tradeSubject(dayId, command.tradeId));
      const { reason = null } = JSON.parse(record?.detail ?? '{}');
      breaks.set(command.tradeId, { by: senderOf(source), time: command.time, reason });
    }
    this.#known.seq = stats.seq;
    return breaks;
  }
}
