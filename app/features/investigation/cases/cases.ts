import type { RulebookName } from '../../../../engine/rulebooks.ts';
import type { Hints } from '../../../formats/options.ts';
import type { FileHandle } from '../../../runtime/files.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { Case, type Plan } from './case.ts';

/** Files that someone has open, for other features to read too. */
export interface OpenedFileSet {
  readonly id: string;
  readonly title: string;
  readonly paths: readonly string[];
  readonly files: readonly FileHandle[];
  readonly hints: Hints;
  readonly rulebook: RulebookName;
}

/** One case to an operator: opening another closes the one before. */
export class Cases {
  static readonly #ofHost = new WeakMap<HostContext, Cases>();
  readonly #context: HostContext;
  readonly #cases = new Map<string, Case>();
  readonly #closing = new Set<Promise<void>>();

  private constructor(context: HostContext) {
    this.#context = context;
  }

  static of(context: HostContext): Cases {
    const cases = Cases.#ofHost.get(context) ?? new Cases(context);
    Cases.#ofHost.set(context, cases);
    return cases;
  }

  all(): Case[] {
    return [...this.#cases.values()];
  }

  current({ username }: Operator): Case | undefined {
    return this.#cases.get(username);
  }

  /** By id, so that a late question is never answered from a newer case. */
  get(caller: Operator, id: string): Case {
    const found = this.current(caller);
    if (found?.id !== id) throw new Refusal('That replay has been closed.');
    return found;
  }

  /** Returns the new case's id at once. Its view tells how the opening goes. */
  open(
    caller: Operator,
    title: string,
    prepare: (opening: Case) => Plan | Promise<Plan>,
    chosen?: readonly FileHandle[],
  ): string {
    const opening = new Case(this.#context, title, chosen);
    this.close(caller);
    this.#cases.set(caller.username, opening);
    void opening.open(prepare);
    this.#context.changes.announce('investigation');
    return opening.id;
  }

  close({ username }: Pick<Operator, 'username'>): void {
    const closing = this.#cases
      .get(username)
      ?.close()
      .catch(() => undefined);
    if (!closing) return;
    this.#cases.delete(username);
    this.#closing.add(closing);
    void closing.then(() => this.#closing.delete(closing));
    this.#context.changes.announce('investigation');
  }

  async stop(): Promise<void> {
    for (const username of this.#cases.keys()) this.close({ username });
    await Promise.all(this.#closing);
  }
}

/** The topic `investigation` is announced when this changes. */
export function openedFileSets(context: HostContext): OpenedFileSet[] {
  return Cases.of(context)
    .all()
    .flatMap(({ id, title, chosen, plan, summary }) => {
      if (plan?.subject.kind !== 'files' || !summary) return [];
      const { paths, hints, rulebook } = plan.subject;
      return { id, title, paths, files: chosen, hints, rulebook };
    });
}
