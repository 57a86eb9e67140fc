import { z } from 'zod';
import { messageOf } from '../../../runtime/refusal.ts';
import { Setting } from '../../../store/settings.ts';
import type { HostContext, Link } from '../../../venue/feature.ts';
import { listeningSchema, wholeNumber } from '../ports/settings.ts';
import { Connection } from '../session/connection.ts';
import { Listener } from '../session/listener.ts';
import type { Service } from './service.ts';
import { FEED_SERVER_NAMES, type FeedServerName } from './vocabulary.ts';

const TICK_MS = 1000;

export const feedServerSchema = listeningSchema.extend({
  enabled: z.boolean(),
  /** Where the gap server sends messages again, at the feed's address. */
  udpPort: wholeNumber('A UDP port', 1, 65_535).default(30_002),
});

export type FeedServerSettings = z.output<typeof feedServerSchema>;

export interface FeedServerView extends FeedServerSettings {
  readonly state: Link['state'];
  readonly connections: number;
  /** Why it cannot listen, or else why it last dropped a connection. */
  readonly fault?: string;
}

/** The TCP port of one service, with its settings. */
export class FeedServer {
  readonly setting: Setting<FeedServerSettings>;
  readonly #context: HostContext;
  readonly #name: FeedServerName;
  readonly #service: Service;
  readonly #listener: Listener;
  #timer: NodeJS.Timeout | undefined;
  #fault: string | undefined;

  constructor(context: HostContext, name: FeedServerName, service: Service) {
    const off = feedServerSchema.parse({ enabled: false });
    this.setting = new Setting(context.db, `gateways.${name}-server`, feedServerSchema, off);
    this.#context = context;
    this.#name = name;
    this.#service = service;
    const dropped = (remote: string, why: string): void => {
      this.#fault = `Dropped ${remote}. ${why}`;
    };
    this.#listener = new Listener((socket) => {
      const connection = new Connection(socket);
      const refused = (why: string): void => dropped(connection.remote, why);
      service.serve(connection, refused).catch((error: unknown) => refused(messageOf(error)));
    }, dropped);
  }

  view(): FeedServerView {
    const settings = this.setting.get();
    const { connections } = this.#listener;
    const state = this.#timer ? (connections > 0 ? 'up' : 'waiting') : settings.enabled && this.#fault ? 'down' : 'off';
    return { ...settings, state, connections, fault: this.#fault };
  }

  async start(): Promise<void> {
    const settings = this.setting.get();
    if (!settings.enabled) return;
    try {
      await this.#listener.listen(settings.address, settings.tcpPort, settings);
      this.#timer = setInterval(() => this.#service.tick(), TICK_MS);
    } catch (error) {
      this.#fault = messageOf(error);
      const text = `${FEED_SERVER_NAMES[this.#name]} is down. ${this.#fault}`;
      this.#context.banners.raise({ key: this.#bannerKey, tone: 'danger', text });
    }
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#listener.close();
    this.#fault = undefined;
    this.#context.banners.clear(this.#bannerKey);
  }

  get #bannerKey(): string {
    return `${this.#name}-server`;
  }
}
