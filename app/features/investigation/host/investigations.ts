import type { RulebookName } from '../../../../engine/rulebooks.ts';
import type { Hints } from '../../../formats/common/options.ts';
import type { FileHandle } from '../../../runtime/files.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { Investigation, type Plan } from './investigation.ts';

/** Files that someone has open, for other features to read too. */
export interface OpenedFileSet {
  readonly id: string;
  readonly title: string;
  readonly paths: readonly string[];
  readonly files: readonly FileHandle[];
  readonly hints: Hints;
  readonly rulebook: RulebookName;
}

/** One investigation to an operator: opening another closes the one before. */
export class Investigations {
  static readonly #ofHost = new WeakMap<HostContext, Investigations>();
  readonly #context: HostContext;
  readonly #byOperator = new Map<string, Investigation>();
  readonly #closing = new Set<Promise<void>>();

  private constructor(context: HostContext) {
    this.#context = context;
  }

  static of(context: HostContext): Investigations {
    const investigations = Investigations.#ofHost.get(context) ?? new Investigations(context);
    Investigations.#ofHost.set(context, investigations);
    return investigations;
  }

  all(): Investigation[] {
    return [...this.#byOperator.values()];
  }

  current({ username }: Operator): Investigation | undefined {
    return this.#byOperator.get(username);
  }

  /** By id, so that a late question is never answered from a newer investigation. */
  get(caller: Operator, id: string): Investigation {
    const found = this.current(caller);
    if (found?.id !== id) throw new Refusal('That replay has been closed.');
    return found;
  }

  /** Returns the new investigation's id at once. Its view tells how the opening goes. */
  open(
    caller: Operator,
    title: string,
    prepare: (opening: Investigation) => Plan | Promise<Plan>,
    chosen?: readonly FileHandle[],
  ): string {
    const opening = new Investigation(this.#context, title, chosen);
    this.close(caller);
    this.#byOperator.set(caller.username, opening);
    void opening.open(prepare);
    this.#context.changes.announce('investigation');
    return opening.id;
  }

  close({ username }: Pick<Operator, 'username'>): void {
    const closing = this.#byOperator
      .get(username)
      ?.close()
      .catch(() => undefined);
    if (!closing) return;
    this.#byOperator.delete(username);
    this.#closing.add(closing);
    void closing.then(() => this.#closing.delete(closing));
    this.#context.changes.announce('investigation');
  }

  async stop(): Promise<void> {
    for (const username of this.#byOperator.keys()) this.close({ username });
    await Promise.all(this.#closing);
  }
}

/** The topic `investigation` is announced when this changes. */
export function openedFileSets(context: HostContext, owner?: Operator): OpenedFileSet[] {
  const investigations = Investigations.of(context);
  return investigations
    .all()
    .filter((each) => !owner || each === investigations.current(owner))
    .flatMap(({ id, title, chosen, plan, summary }) => {
      if (plan?.spec.kind !== 'files' || !summary) return [];
      const { paths, hints, rulebook } = plan.spec;
      return { id, title, paths, files: chosen, hints, rulebook };
    });
}
