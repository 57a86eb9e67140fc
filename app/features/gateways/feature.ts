import { copyFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { z } from 'zod';
import { action, query } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { Setting } from '../../store/settings.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { FeePricer } from '../fees/public.ts';
import { SESSION_ROLES, SETUP_ROLES } from './common/vocabulary.ts';
import { feedServerSchema } from './feed-servers/feed-server.ts';
import { FeedServers } from './feed-servers/feed-servers.ts';
import { loginNameSchema, newLoginSchema } from './feed-servers/logins.ts';
import { FEED_SERVERS } from './feed-servers/vocabulary.ts';
import { linksOf } from './links.ts';
import { logMethods } from './log/methods.ts';
import { Feed } from './pitch/feed.ts';
import { Ports } from './ports/ports.ts';
import {
  feedSettingsSchema,
  newPortSchema,
  passwordSchema,
  portSettingsSchema,
  quoteSettingsSchema,
} from './ports/settings.ts';
import { QuoteSocket } from './quotes/quote-socket.ts';
import { QuoteToken, tokenSchema } from './quotes/token.ts';
import { listenable } from './session/listener.ts';

/** Sessions change with every message, so screens are told at this pace and only if something has. */
const WATCH_MS = 500;

/** A `token` that is left out stays as it is, and `null` removes it. */
const quoteChanges = quoteSettingsSchema.extend({ token: tokenSchema.nullish() });
const onePort = z.object({ id: z.int() });

/** Members' ports, the feeds and the quote socket. Nothing listens or sends until an administrator sets it up. */
export function gatewaysFeature(context: HostContext) {
  const { db, venue, audit, files, changes } = context;
  const feedSetting = new Setting(
    db,
    'gateways.feed',
    feedSettingsSchema,
    feedSettingsSchema.parse({ sends: false, captures: false }),
  );
  const quoteSetting = new Setting(
    db,
    'gateways.quotes',
    quoteSettingsSchema,
    quoteSettingsSchema.parse({ enabled: false }),
  );
  const quoteToken = new QuoteToken(db);
  const ports = new Ports(context);
  const pricer = new FeePricer(db);
  ports.entry.feeOf = (trade, role) => pricer.feeOf(venue.day, trade, role);
  const feed = new Feed(context, (id) => ports.entry.orders.get(id));
  const feedServers = new FeedServers(context, feed);
  const stopping = new AbortController();
  let quotes = new QuoteSocket(context, quoteSetting.get());
  let watch: NodeJS.Timeout | undefined;

  // Opening and closing sockets takes several turns, so changes wait for one another.
  let lastChange: Promise<unknown> = Promise.resolve();
  function inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = lastChange.then(change);
    lastChange = result.catch(() => {});
    return result;
  }

  const save = <Value extends object>(
    setting: Setting<Value>,
    value: Value,
    actor: string,
    subject: string,
  ): Promise<void> =>
    venue.transact(() => {
      setting.set(value);
      audit.record({
        actor,
        action: `${subject}.changed`,
        subject: `gateway:${subject}`,
        detail: { ...value } as Record<string, unknown>,
      });
    });

  const saveToken = (token: string | null, actor: string): Promise<void> =>
    venue.transact(() => {
      quoteToken.set(token);
      audit.record({
        actor,
        action: token ? 'quote-token.set' : 'quote-token.removed',
        subject: 'gateway:quote-socket',
      });
    });

  const overview = () => ({
    ports: ports.list(),
    feed: { ...feedSetting.get(), ...feed.status },
    feedServers: feedServers.view(),
    quotes: { ...quoteSetting.get(), ...quotes.status, needsToken: quoteToken.isRequired },
  });

  context.links.add(() => linksOf(overview(), context.banners.list().find(({ key }) => key.startsWith('feed-'))?.text));

  return {
    methods: {
      overview: query(z.void(), overview),
      ...logMethods(context, stopping.signal),

      createPort: action(SETUP_ROLES, newPortSchema, (input, { username }) =>
        inTurn(() => ports.create(input, username)),
      ),
      updatePort: action(
        SETUP_ROLES,
        onePort.extend({ settings: portSettingsSchema, password: passwordSchema.optional() }),
        ({ id, settings, password }, { username }) => inTurn(() => ports.update(id, settings, password, username)),
      ),
      removePort: action(SETUP_ROLES, onePort, ({ id }, { username }) => inTurn(() => ports.remove(id, username))),
      setEnabled: action(SESSION_ROLES, onePort.extend({ enabled: z.boolean() }), ({ id, enabled }, { username }) =>
        inTurn(() => ports.setEnabled(id, enabled, username)),
      ),
      disconnect: action(SESSION_ROLES, onePort, ({ id }, { username }) => ports.disconnect(id, username)),
      resetSequence: action(SESSION_ROLES, onePort, ({ id }, { username }) => ports.resetSequence(id, username)),

      setFeed: action(SETUP_ROLES, feedSettingsSchema, (settings, { username }) =>
        inTurn(async () => {
          await save(feedSetting, settings, username, 'feed');
          await feed.stop();
          await feed.start(settings);
        }),
      ),
      setFeedServer: action(
        SETUP_ROLES,
        feedServerSchema.extend({ server: z.enum(FEED_SERVERS) }),
        ({ server, ...settings }, { username }) => inTurn(() => feedServers.configure(server, settings, username)),
      ),
      setFeedLogin: action(SETUP_ROLES, newLoginSchema, (login, { username }) => feedServers.setLogin(login, username)),
      removeFeedLogin: action(SETUP_ROLES, loginNameSchema, (login, { username }) =>
        feedServers.removeLogin(login, username),
      ),
      capture: query(z.void(), () => {
        const { capturePath } = feed.status;
        if (!capturePath) throw new Refusal('The feed is not being captured. Turn the capture on in its settings.');
        return files.create(basename(capturePath), (target) => copyFile(capturePath, target));
      }),
      setQuotes: action(SETUP_ROLES, quoteChanges, ({ token, ...given }, { username }) =>
        inTurn(async () => {
          const settings = await listenable(given, quoteSetting.get());
          await Promise.all([
            save(quoteSetting, settings, username, 'quote-socket'),
            token === undefined || saveToken(token, username),
          ]);
          await quotes.stop();
          quotes = new QuoteSocket(context, settings);
          await quotes.start();
        }),
      ),
    },

    async start(): Promise<void> {
      await feed.start(feedSetting.get());
      await feedServers.start();
      await ports.start();
      await quotes.start();
      let seen = '';
      watch = setInterval(() => {
        const now = JSON.stringify([ports.activity(), feed.status, feedServers.view(), quotes.status]);
        if (now !== seen) changes.announce('gateways');
        seen = now;
      }, WATCH_MS).unref();
    },

    stop: (): Promise<void> =>
      inTurn(async () => {
        clearInterval(watch);
        stopping.abort();
        await quotes.stop();
        await ports.stop();
        await feedServers.stop();
        await feed.stop();
      }),
  } satisfies Feature;
}
