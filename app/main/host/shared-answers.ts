import type { Changes } from '../../runtime/changes.ts';
import type { MethodName } from './api.ts';
import { EncodedReply } from './reply.ts';

const MOST_KEPT = 1_000;

/** What live screens ask again and again. Each only reads, and tells every operator the same. */
const SHARED: ReadonlySet<string> = new Set<MethodName>([
  'controls.overview',
  'gateways.overview',
  'health.alarms',
  'health.overview',
  'market.book',
  'market.fills',
  'market.member',
  'market.members',
  'market.openCounts',
  'market.openOrders',
  'market.rejects',
  'market.rliHistory',
  'market.status',
  'market.symbols',
  'market.tape',
  'membership.members',
  'surveillance.alerts',
]);

export function isShared(method: string): boolean {
  return SHARED.has(method);
}

/** Works out and encodes a query once for all the screens that ask it between two announcements of changes. */
export class SharedAnswers {
  readonly #changes: Changes;
  readonly #answers = new Map<string, { readonly untilMs: number; readonly reply: Promise<EncodedReply> }>();

  constructor(changes: Changes) {
    this.#changes = changes;
    changes.on(() => this.forget());
  }

  answer(method: string, input: unknown, run: () => unknown): Promise<EncodedReply> {
    const question = method + JSON.stringify(input);
    const known = this.#answers.get(question);
    // An answer can also depend on the time, whose passing nobody announces.
    if (known && performance.now() < known.untilMs) return known.reply;
    if (this.#answers.size >= MOST_KEPT) this.forget();
    const reply = (async () => new EncodedReply(await run()))();
    this.#answers.set(question, { untilMs: performance.now() + this.#changes.intervalMs, reply });
    return reply;
  }

  forget(): void {
    this.#answers.clear();
  }
}
