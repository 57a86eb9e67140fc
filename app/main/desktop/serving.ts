import { isAbsolute } from 'node:path';
import { admit, checkAccess, SignedOut } from '../../runtime/dispatch.ts';
import { action } from '../../runtime/methods.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { HostContext } from '../../venue/feature.ts';
import { DEFAULT_TEAM_HOST, DEFAULT_TEAM_PORT, serveTeam, type TeamServer, teamEndpoint } from '../browser/team.ts';
import { type ServingSetting, type ServingState, servingSchema } from '../host/serving.ts';
import type { Workspace } from '../host/workspace.ts';
import type { Preferences } from './preferences.ts';

const OFF: ServingSetting = { enabled: false, host: DEFAULT_TEAM_HOST, port: DEFAULT_TEAM_PORT, cert: '', key: '' };
const BANNER = 'serving';

/** The server's refusals name the command line's options. */
const FIELDS: Readonly<Record<string, string>> = {
  '--host': 'the Address field',
  '--port': 'the Port field',
  '--cert': 'a certificate',
  '--key': 'its key',
};

/** Serves the team from the desktop, as an administrator of the real market has set it. */
export class Serving {
  readonly #workspace: Workspace;
  readonly #preferences: Preferences;
  #server: TeamServer | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(workspace: Workspace, preferences: Preferences) {
    this.#workspace = workspace;
    this.#preferences = preferences;
  }

  get url(): string | undefined {
    return this.#server?.url;
  }

  /** A failure is an alarm and no more, since the market must open whether or not the team can reach it. */
  start(): Promise<void> {
    return this.#inTurn(() => this.#resume());
  }

  /** Gives the state, after making `change` the setting if there is one. */
  async call(session: string | undefined, change?: unknown): Promise<ServingState> {
    const context = this.#workspace.running('live')?.context;
    if (!context) throw new SignedOut();
    const caller = context.sessions.callerOf(session);
    checkAccess({ access: 'signed-in' }, caller);
    if (change !== undefined) {
      const method = action(['administrator'], servingSchema, (setting, { username }) =>
        this.#inTurn(() => this.#change(context, setting, username)),
      );
      await method.run(admit(method, change, caller), caller.operator, caller);
    }
    return { setting: this.#preferences.serving ?? OFF, url: this.url };
  }

  close(): Promise<void> {
    return this.#inTurn(() => this.#serve(OFF));
  }

  async #change(
    { venue, audit, banners, changes }: HostContext,
    setting: ServingSetting,
    actor: string,
  ): Promise<void> {
    try {
      // Checked first, so that a slip of the keyboard disconnects nobody.
      if (setting.enabled) checkSetting(setting);
    } catch (error) {
      throw new Refusal(reasonOf(error));
    }
    try {
      await this.#serve(setting);
      await venue.transact(() =>
        audit.record({ actor, action: 'serving.changed', subject: 'serving', detail: setting }),
      );
      this.#preferences.change({ serving: setting });
    } catch (error) {
      await this.#resume();
      throw new Refusal(reasonOf(error));
    }
    banners.clear(BANNER);
    changes.announce('records');
  }

  async #resume(): Promise<void> {
    await this.#serve(this.#preferences.serving ?? OFF).catch((error) => {
      const text = `The team cannot reach this console. ${reasonOf(error)} The setting is under Settings, Team.`;
      this.#workspace.host.context.banners.raise({ key: BANNER, tone: 'danger', text });
    });
  }

  async #serve(setting: ServingSetting): Promise<void> {
    const old = this.#server;
    this.#server = undefined;
    await old?.close();
    if (setting.enabled) this.#server = await serveTeam(this.#workspace, setting);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => undefined);
    return done;
  }
}

function checkSetting(setting: ServingSetting): void {
  // A desktop program has no working folder that its user knows.
  const relative = [setting.cert, setting.key].find((path) => path !== '' && !isAbsolute(path));
  if (relative) throw new Refusal(`Give the whole path of ${relative}.`);
  teamEndpoint(setting);
}

function reasonOf(error: unknown): string {
  return messageOf(error).replace(/(?<= )--[a-z]+/g, (option) => FIELDS[option] ?? option);
}
