import type { z } from 'zod';
import { hashPassphrase } from '../../../runtime/passphrase.ts';
import type { HostContext, Link } from '../../../venue/feature.ts';
import type { Feed } from '../pitch/feed.ts';
import { listenable } from '../session/listener.ts';
import { FeedServer, type FeedServerSettings, type FeedServerView } from './feed-server.ts';
import { GapServer } from './gap-server.ts';
import { FeedLogins, type LoginName, nameOf, type newLoginSchema } from './logins.ts';
import { RliStream } from './rli-stream.ts';
import { Sessions } from './sessions.ts';
import { SpinServer } from './spin-server.ts';
import { FEED_SERVER_NAMES, FEED_SERVERS, type FeedServerName } from './vocabulary.ts';

/** The gap server, the spin server and the RLI stream. Each change is stored with its audit record. */
export class FeedServers {
  readonly #context: HostContext;
  readonly #logins: FeedLogins;
  readonly #sessions: Readonly<Record<'gap' | 'spin', Sessions>>;
  readonly #servers: Readonly<Record<FeedServerName, FeedServer>>;

  constructor(context: HostContext, feed: Feed) {
    this.#context = context;
    this.#logins = new FeedLogins(context.db);
    this.#sessions = { gap: new Sessions(this.#logins), spin: new Sessions(this.#logins) };
    const gapChannel = (): number => this.#servers.gap.setting.get().udpPort;
    this.#servers = {
      gap: new FeedServer(context, 'gap', new GapServer(feed, this.#sessions.gap, context.clock, gapChannel)),
      spin: new FeedServer(context, 'spin', new SpinServer(feed, this.#sessions.spin)),
      rli: new FeedServer(context, 'rli', new RliStream(context)),
    };
    context.links.add(() => this.#links());
  }

  view(): Record<FeedServerName, FeedServerView> & { logins: LoginName[] } {
    const { gap, spin, rli } = this.#servers;
    return { gap: gap.view(), spin: spin.view(), rli: rli.view(), logins: this.#logins.list() };
  }

  async start(): Promise<void> {
    await Promise.all(FEED_SERVERS.map((name) => this.#servers[name].start()));
  }

  async stop(): Promise<void> {
    await Promise.all(FEED_SERVERS.map((name) => this.#servers[name].stop()));
  }

  async configure(name: FeedServerName, given: FeedServerSettings, actor: string): Promise<void> {
    const { venue, audit } = this.#context;
    const server = this.#servers[name];
    const settings = await listenable(given, server.setting.get());
    await venue.transact(() => {
      server.setting.set(settings);
      audit.record({ actor, action: `${name}-server.changed`, subject: `gateway:${name}-server`, detail: settings });
    });
    await server.stop();
    await server.start();
  }

  async setLogin({ password, ...name }: z.output<typeof newLoginSchema>, actor: string): Promise<void> {
    const hash = await hashPassphrase(password);
    await this.#changeLogin(name, actor, 'feed-login.set', () => this.#logins.set(name, hash));
  }

  removeLogin(name: LoginName, actor: string): Promise<void> {
    return this.#changeLogin(name, actor, 'feed-login.removed', () => this.#logins.remove(name));
  }

  async #changeLogin(name: LoginName, actor: string, action: string, change: () => void): Promise<void> {
    await this.#context.venue.transact(() => {
      change();
      this.#context.audit.record({ actor, action, subject: `feed-login:${nameOf(name)}` });
    });
    for (const sessions of Object.values(this.#sessions)) sessions.drop(name);
  }

  #links(): Link[] {
    return FEED_SERVERS.flatMap((name) => {
      const { enabled, state, fault } = this.#servers[name].view();
      return enabled ? { kind: name, name: FEED_SERVER_NAMES[name], state, detail: fault } : [];
    });
  }
}
