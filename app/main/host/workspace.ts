import { z } from 'zod';
import { dispatch, lookUp, SignedOut } from '../../runtime/dispatch.ts';
import type { FileHandle, Files } from '../../runtime/files.ts';
import type { Methods } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { Signal } from '../../runtime/signal.ts';
import type { Mode } from '../../venue/feature.ts';
import { demoFolder } from './data-folder.ts';
import { type Host, type HostOptions, openHost } from './host.ts';
import { workspaceMethods } from './workspace-methods.ts';

const callSchema = z.object({
  method: z.string().max(100),
  input: z.unknown().optional(),
  session: z.string().max(100).optional(),
});

/** What a shell serves: a data folder's real market, or the demo that is kept apart inside it. */
export class Workspace {
  readonly #options: HostOptions;
  readonly #hosts = new Map<Mode, Host>();
  readonly #changed = new Signal<[topics: readonly string[]]>();
  readonly #methods: Methods = workspaceMethods(this);
  #shown!: Host;
  #switching: Promise<unknown> = Promise.resolve();
  #requestedPaths: string[] = [];

  readonly onChange = this.#changed.on;

  private constructor(options: HostOptions) {
    this.#options = options;
  }

  static async open(options: HostOptions): Promise<Workspace> {
    const workspace = new Workspace(options);
    await workspace.show(options.mode);
    return workspace;
  }

  get host(): Host {
    return this.#shown;
  }

  /** Whether a real market has been set up and is open, shown or not. */
  get isRunningLive(): boolean {
    return this.#hosts.get('live')?.context.operators.isEmpty() === false;
  }

  /** A look at the demo never stops the real market; leaving the demo stops it. */
  show(mode: Mode): Promise<void> {
    const shown = this.#switching.then(async () => {
      this.#shown = this.#hosts.get(mode) ?? (await this.#start(mode));
      this.#changed.emit(['system']);
      if (mode === 'live') await this.#stop('demo');
    });
    this.#switching = shown.catch(() => undefined);
    return shown;
  }

  /** Files that the command line or the desktop asked to open. They wait until someone is signed in. */
  requestFiles(paths: readonly string[]): void {
    this.#requestedPaths.push(...paths);
    this.#changed.emit(['workspace']);
  }

  takeRequestedFiles(): FileHandle[] {
    return this.#requestedPaths.splice(0).map((path) => this.#shown.context.files.admit(path));
  }

  /** For a shell's uploads, downloads and dialogs, which need a signed-in operator as the API does. */
  filesFor(session: string | undefined): Files {
    const { sessions, files } = this.#shown.context;
    if (!sessions.operatorOf(session)) throw new SignedOut();
    return files;
  }

  /** Takes whatever a shell received. */
  async call(message: unknown): Promise<unknown> {
    const { data: call } = callSchema.safeParse(message);
    if (!call) throw new Refusal('That is not a call of the console.');
    const own = lookUp(this.#methods, /^workspace\.(.+)/.exec(call.method)?.[1] ?? '');
    const { sessions } = this.#shown.context;
    return own ? dispatch(own, call.input, sessions.operatorOf(call.session)) : this.#shown.call(call);
  }

  async close(): Promise<void> {
    await this.#switching;
    await this.#stop('demo');
    await this.#stop('live');
  }

  async #start(mode: Mode): Promise<Host> {
    const { dataDir } = this.#options;
    const host = await openHost({ ...this.#options, mode, dataDir: mode === 'demo' ? demoFolder(dataDir) : dataDir });
    host.context.changes.on((topics) => {
      if (host === this.#shown) this.#changed.emit(topics);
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
