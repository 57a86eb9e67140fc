import { z } from 'zod';
import { admit, checkAccess, lookUp } from '../../runtime/dispatch.ts';
import type { FileHandle } from '../../runtime/files.ts';
import type { Methods } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Mode } from '../../venue/feature.ts';
import type { Call } from './api.ts';
import type { Host } from './host.ts';
import { methodOf } from './router.ts';
import { workspaceMethods } from './workspace-methods.ts';

const callSchema = z.object({
  method: z.string().max(100),
  input: z.unknown().optional(),
  session: z.string().max(100).optional(),
  version: z.int().min(0).optional(),
  mayShare: z.boolean().optional(),
});

/** Methods that open real sockets or write to real folders, even in the demo. */
const REACHES_MACHINE = /^(gateways\.|records\.|sealing\.|health\.configure$)/;

/** What a view needs of the workspace. */
export interface Markets {
  readonly host: Host;
  readonly startedInDemo: boolean;
  readonly isRunningLive: boolean;
  /** For each session of the demo, that of the real market from which it was opened. */
  readonly demoVisits: Map<string, string | undefined>;
  running(mode: Mode): Host | undefined;
  switch(mode: Mode, arrive: (host: Host) => void): Promise<void>;
  takeRequestedPaths(): string[];
  closed(view: View): void;
}

/** One window's or page's way in: which market it shows, and what it is told of changes. */
export class View {
  readonly #markets: Markets;
  readonly #addressOf: () => string | undefined;
  readonly #onChange: (topics: readonly string[]) => void;
  readonly #methods: Methods = workspaceMethods(this);
  #host: Host;
  #isNew = true;
  /** The last one that was in force. */
  #session: string | undefined;
  /** The real market's session, during a look at the demo that needed one. */
  #pass: string | undefined;

  constructor(markets: Markets, addressOf: () => string | undefined, onChange: (topics: readonly string[]) => void) {
    this.#markets = markets;
    this.#addressOf = addressOf;
    this.#onChange = onChange;
    this.#host = markets.host;
  }

  get host(): Host {
    return this.#host;
  }

  get isSignedIn(): boolean {
    return this.#session !== undefined;
  }

  /** Takes whatever a shell received. */
  async call(message: unknown): Promise<unknown> {
    const { data: call } = callSchema.safeParse(message);
    if (!call) throw new Refusal('That is not a call of the console.');
    if (this.#isNew) this.#resume(call.session);
    if (this.#host.context.mode === 'demo') this.#checkVisit(call);
    const { sessions } = this.#host.context;
    if (sessions.find(call.session)) this.#session = call.session;
    const own = lookUp(this.#methods, /^workspace\.(.+)/.exec(call.method)?.[1] ?? '');
    if (!own) return this.#host.call(call, this.#addressOf());
    const caller = sessions.callerOf(call.session, this.#addressOf());
    return own.run(admit(own, call.input, caller), caller.operator, caller);
  }

  /** Even the pace of changes says something, so someone on the network hears of none before signing in. */
  hear(topics: readonly string[]): void {
    const signIn = this.#host.context.sessions.find(this.#session);
    const hasEnded = !signIn && this.isSignedIn;
    if (hasEnded) this.#session = undefined;
    if (signIn || !this.#addressOf()) this.#onChange(hasEnded ? [...topics, 'system'] : topics);
    else if (hasEnded) this.#onChange(['system']);
  }

  async show(mode: Mode, session: string | undefined): Promise<void> {
    const markets = this.#markets;
    if (mode === this.#host.context.mode) return;
    const isOpenToAll = !this.#addressOf() && (markets.startedInDemo || !markets.isRunningLive);
    const needsPass = mode === 'demo' && !isOpenToAll;
    if (needsPass) checkAccess({ access: 'signed-in' }, this.#host.context.sessions.callerOf(session));
    await markets.switch(mode, (host) => this.#moveTo(host, needsPass ? session : undefined));
  }

  takeRequestedFiles(): FileHandle[] {
    if (this.#addressOf()) return [];
    return this.#markets.takeRequestedPaths().map((path) => this.#host.context.files.admit(path));
  }

  editVersion(): number {
    return this.#host.edits.version;
  }

  close(): void {
    this.#markets.closed(this);
  }

  #moveTo(host: Host, pass: string | undefined): void {
    const { mode, sessions } = this.#host.context;
    const left = mode === 'demo' && sessions.find(this.#session);
    if (left) sessions.close(left.id);
    this.#host = host;
    this.#pass = pass;
    this.#session = undefined;
    this.#onChange(['system']);
  }

  /** A page that was reloaded returns to the market of its session. */
  #resume(session = ''): void {
    const { demoVisits } = this.#markets;
    const host = this.#markets.running(demoVisits.has(session) ? 'demo' : 'live');
    this.#isNew = false;
    if (!host?.context.sessions.find(session)) return;
    this.#host = host;
    this.#pass = demoVisits.get(session);
  }

  /** Anyone may take any role in the demo, so a look at it lasts as long, and reaches as far, as the real sign-in. */
  #checkVisit({ method, session }: Call): void {
    const markets = this.#markets;
    if (session && this.#host.context.sessions.find(session)) markets.demoVisits.set(session, this.#pass);
    const live = markets.running('live');
    if (!live || !this.#pass) return;
    const { sessions } = live.context;
    if (!sessions.operatorOf(this.#pass)) {
      this.#moveTo(live, undefined);
      markets.switch('live', () => undefined).catch(() => undefined);
    } else if (method === 'operators.touch') sessions.touch(this.#pass);
    else if (this.#addressOf() && REACHES_MACHINE.test(method)) {
      checkAccess(methodOf(live.features, method), sessions.callerOf(this.#pass));
    }
  }
}
