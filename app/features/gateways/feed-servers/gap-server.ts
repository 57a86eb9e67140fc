import { LIMITS } from '../../../protocol/limits.ts';
import { UNIT } from '../../../protocol/pitch/codec.ts';
import { encodeRecovery, type Gap, type GapStatus, HEARTBEAT } from '../../../protocol/pitch/recovery.ts';
import type { Clock } from '../../../runtime/time/clock.ts';
import { millisOf } from '../../../runtime/time/instant.ts';
import type { Feed } from '../pitch/feed.ts';
import type { Connection } from '../session/connection.ts';
import type { Service } from './service.ts';
import type { Sessions } from './sessions.ts';

type Period = keyof typeof LIMITS.gapRequests;

const OVER_QUOTA: readonly (readonly [Period, GapStatus])[] = [
  ['day', 'D'],
  ['minute', 'M'],
  ['second', 'S'],
];

/** Cboe's Gap Request Proxy. It answers over TCP, and the messages themselves go out again over UDP. */
export class GapServer implements Service {
  readonly #feed: Pick<Feed, 'sent'>;
  readonly #sessions: Sessions;
  readonly #clock: Clock;
  readonly #udpPort: () => number;
  /** By login and period: the requests granted in the period that `during` names. */
  readonly #granted = new Map<string, { during: string | number; requests: number }>();

  constructor(feed: Pick<Feed, 'sent'>, sessions: Sessions, clock: Clock, udpPort: () => number) {
    this.#feed = feed;
    this.#sessions = sessions;
    this.#clock = clock;
    this.#udpPort = udpPort;
  }

  serve(connection: Connection, refused: (why: string) => void): Promise<void> {
    return this.#sessions.serve(connection, refused, (message, login) => {
      if (message.type !== 'gap-request') return;
      connection.send(encodeRecovery([{ ...message, type: 'gap-response', status: this.#fill(message, login) }]));
    });
  }

  tick(): void {
    this.#sessions.broadcast(HEARTBEAT);
  }

  #fill({ unit, sequence, count }: Gap, login: string): GapStatus {
    const { sent } = this.#feed;
    if (unit !== UNIT) return 'I';
    if (!sent?.transport.sends) return 'U';
    if (count > LIMITS.gapMessages) return 'C';
    const messages = sent.recent.read(sequence, count);
    if (!messages?.length) return 'O';
    const status = this.#charge(login, sent.day);
    if (status === 'A') sent.transport.resend(this.#udpPort(), sequence, messages);
    return status;
  }

  #charge(login: string, day: string): GapStatus {
    const second = Math.floor(millisOf(this.#clock()) / 1000);
    const now = { day, minute: Math.floor(second / 60), second };
    const quotas = OVER_QUOTA.map(([period, status]) => {
      const key = `${login} ${period}`;
      const known = this.#granted.get(key);
      const granted = known?.during === now[period] ? known : { during: now[period], requests: 0 };
      this.#granted.set(key, granted);
      return { granted, status, isUsedUp: granted.requests >= LIMITS.gapRequests[period] };
    });
    const usedUp = quotas.find(({ isUsedUp }) => isUsedUp);
    if (!usedUp) for (const { granted } of quotas) granted.requests++;
    return usedUp?.status ?? 'A';
  }
}
