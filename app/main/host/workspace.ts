import { SignedOut } from '../../runtime/dispatch.ts';
import type { FileHandle, Files } from '../../runtime/files.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Mode } from '../../venue/feature.ts';
import { demoFolder } from './data-folder.ts';
import { type Host, type HostOptions, openHost } from './host.ts';
import { type Markets, View } from './view.ts';

/** Long enough for a page that is only being reloaded to come back. */
const DEMO_KEPT_MS = 60_000;

/** What a shell serves: a data folder's real market, and the demo that is kept apart inside it. */
export class Workspace implements Markets {
  readonly #options: HostOptions;
  readonly #hosts = new Map<Mode, Host>();
  readonly #views = new Set<View>();
  #usual!: Host;
  #switching: Promise<unknown> = Promise.resolve();
  #requestedPaths: string[] = [];
  #demoTimer: NodeJS.Timeout | undefined;
  #isClosed = false;

  readonly demoVisits = new Map<string, string | undefined>();

  private constructor(options: HostOptions) {
    this.#options = options;
  }

  static async open(options: HostOptions): Promise<Workspace> {
    const workspace = new Workspace(options);
    workspace.#usual = await workspace.#start(options.mode);
    return workspace;
  }

  /** The market that a new window shows. */
  get host(): Host {
    return this.#usual;
  }

  get startedInDemo(): boolean {
    return this.#options.mode === 'demo';
  }

  /** Whether a real market has been set up and is open, shown or not. */
  get isRunningLive(): boolean {
    return this.running('live')?.context.operators.isEmpty() === false;
  }

  running(mode: Mode): Host | undefined {
    return this.#hosts.get(mode);
  }

  /** One for each window or page, to be closed with it. `addressOf` gives nothing for someone at the host. */
  openView(onChange: (topics: readonly string[]) => void, addressOf: () => string | undefined = () => undefined): View {
    const view = new View(this, addressOf, onChange);
    this.#views.add(view);
    return view;
  }

  closed(view: View): void {
    this.#views.delete(view);
    if (view.host === this.#usual) return;
    clearTimeout(this.#demoTimer);
    this.#demoTimer = setTimeout(() => void this.switch('live', () => undefined).catch(() => undefined), DEMO_KEPT_MS);
    this.#demoTimer.unref();
  }

  /** A look at the demo never stops the real market. The demo stops when the last view leaves it. */
  switch(mode: Mode, arrive: (host: Host) => void): Promise<void> {
    const switched = this.#switching.then(async () => {
      if (this.#isClosed) throw new Refusal('The console is shutting down.');
      const host = this.running(mode) ?? (await this.#start(mode));
      arrive(host);
      if (mode === 'demo' || this.#views.values().some((view) => view.host !== host)) return;
      this.#usual = host;
      this.demoVisits.clear();
      await this.#stop('demo');
    });
    this.#switching = switched.catch(() => undefined);
    return switched;
  }

  /** Files that the command line or the desktop asked to open. They wait until someone at the host is signed in. */
  requestFiles(paths: readonly string[]): void {
    this.#requestedPaths.push(...paths);
    for (const view of this.#views) view.hear(['workspace']);
  }

  takeRequestedPaths(): string[] {
    return this.#requestedPaths.splice(0);
  }

  /** For a shell's uploads, downloads and dialogs, which need a signed-in operator as the API does. */
  filesFor(session: string | undefined): Files {
    const pass = this.demoVisits.get(session ?? '');
    if (pass && !this.running('live')?.context.sessions.operatorOf(pass)) throw new SignedOut();
    for (const { context } of this.#hosts.values()) {
      const { operator, hold } = context.sessions.callerOf(session);
      if (hold) throw new SignedOut(hold);
      if (operator) return context.files;
    }
    throw new SignedOut();
  }

  /** The files that hold a download, so long as the sign-in that was given it is still in force. */
  filesHolding(file: Pick<FileHandle, 'token'>): Files {
    const sessions = this.#hosts.values().map(({ context }) => context.files.sessionOf(file));
    return this.filesFor(sessions.find((session) => session !== undefined));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#demoTimer);
    await this.#switching;
    await this.#stop('demo');
    await this.#stop('live');
  }

  async #start(mode: Mode): Promise<Host> {
    const { dataDir } = this.#options;
    const host = await openHost({ ...this.#options, mode, dataDir: mode === 'demo' ? demoFolder(dataDir) : dataDir });
    const { changes } = host.context;
    changes.on((topics) => {
      const views = [...this.#views].filter((view) => view.host === host);
      for (const view of views) view.hear(topics);
      changes.screens = views.filter((view) => view.isSignedIn).length;
    });
    this.#hosts.set(mode, host);
    return host;
  }

  async #stop(mode: Mode): Promise<void> {
    const host = this.#hosts.get(mode);
    this.#hosts.delete(mode);
    await host?.close();
  }
}
