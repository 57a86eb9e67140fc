import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { FileHandle } from '../../../runtime/files.ts';
import { type InputOf, jobsOf, type ResultOf } from '../../../runtime/jobs/jobs.ts';
import { messageOf, Refusal } from '../../../runtime/refusal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Evidence } from '../incidents/evidence.ts';
import type { Archived, Spot } from '../incidents/vocabulary.ts';
import { type SourceSpec, withoutFolders } from '../input/source-spec.ts';
import { RemoteTimeline } from './remote.ts';
import type { Summary } from './timeline-queries.ts';

type Jobs = typeof import('./jobs.ts');

const jobs = jobsOf<Jobs>(import.meta.url, 'jobs');

/** What to open, once any unpacking or checking is done. */
export interface Plan {
  readonly spec: SourceSpec;
  readonly title?: string;
  /** Where the cursor starts. */
  readonly start?: Spot;
  /** Set where the source is kept with an incident. */
  readonly evidence?: Evidence;
  readonly archived?: Archived;
}

/** A source that is read faster than this is shown only when it is complete. */
const FIRST_SHOWN_MS = 400;
const SHOWN_EVERY_MS = 2_000;

type SummaryView = Omit<Summary, 'files'> & {
  readonly files: readonly { readonly name: string; readonly format: string }[];
};

/** What a screen knows of its investigation. */
export interface InvestigationView {
  readonly id: string;
  readonly title: string;
  /** As the person chose them, so that they can be opened again with a hint or under another rulebook. */
  readonly chosen: readonly FileHandle[];
  readonly options: Partial<Pick<Extract<SourceSpec, { kind: 'files' }>, 'hints' | 'rulebook'>>;
  readonly dayId?: number;
  readonly task?: { readonly label: string; readonly share: number };
  readonly failure?: string;
  /** Set once the source has been read to its end. */
  readonly summary?: SummaryView;
  /** Until then, that of the part read so far. Seeks and Why are already answered. */
  readonly summarySoFar?: SummaryView;
  readonly start?: Spot;
  readonly archived?: Archived & { readonly isReproduced: boolean };
}

/** What one operator has open under Investigate. */
export class Investigation {
  readonly id = randomUUID();
  readonly chosen: readonly FileHandle[];
  plan: Plan | undefined;
  summary: Summary | undefined;
  evidence: Evidence | undefined;
  readonly #context: HostContext;
  readonly #title: string;
  readonly #chosenPaths: readonly string[];
  readonly #tasks = new Map<AbortController, NonNullable<InvestigationView['task']>>();
  #remote: RemoteTimeline | undefined;
  #summarySoFar: Summary | undefined;
  #failure: string | undefined;
  #isReproduced = false;
  #isClosed = false;

  constructor(context: HostContext, title: string, chosen: readonly FileHandle[] = []) {
    this.#context = context;
    this.#title = title;
    this.chosen = chosen;
    this.#chosenPaths = chosen.map((file) => context.files.pathOf(file));
  }

  get title(): string {
    return this.plan?.title ?? this.#title;
  }

  /** Refuses until some of the source has been read. */
  get timeline(): RemoteTimeline {
    return (this.#summarySoFar && this.#remote) ?? this.opened.timeline;
  }

  /** Refuses until all of it has been read. */
  get opened(): { readonly timeline: RemoteTimeline; readonly spec: SourceSpec; readonly summary: Summary } {
    const { summary, plan } = this;
    if (!summary || !plan || !this.#remote) throw new Refusal(this.#failure ?? `${this.title} is still being opened.`);
    return { timeline: this.#remote, spec: plan.spec, summary };
  }

  /** Never rejects: a failure is part of the view. */
  async open(prepare: (opening: Investigation) => Plan | Promise<Plan>): Promise<void> {
    try {
      const plan = await prepare(this);
      if (this.#isClosed) return;
      [this.plan, this.evidence] = [plan, plan.evidence];
      await this.#track('Reading', async (_, onProgress) => {
        const remote = new RemoteTimeline(plan.spec, this.#context.files.scratchFolder(), onProgress);
        this.#remote = remote;
        void this.#showWhileReading(remote);
        if (plan.archived) this.#isReproduced = (await remote.ask('digest')) === plan.archived.digest;
        [this.summary, this.#summarySoFar] = [await remote.ask('summary'), undefined];
      });
    } catch (error) {
      [this.#failure, this.#summarySoFar] = [this.#shorten(messageOf(error)), undefined];
      this.#announce();
      await this.#remote?.close();
    }
  }

  /** Takes in what today's journal has gained. */
  async catchUp(): Promise<void> {
    const { timeline } = this.opened;
    await timeline.ask('catchUp');
    this.summary = await timeline.ask('summary');
  }

  /** Runs a job whose progress the screen shows, and which the operator may cancel. */
  run<Name extends keyof Jobs>(label: string, name: Name, input: InputOf<Jobs[Name]>): Promise<ResultOf<Jobs[Name]>> {
    return this.#track(label, (signal, report) =>
      jobs.run(name, input, { signal, onProgress: (share) => report(share as number) }),
    );
  }

  cancelTasks(label?: string): void {
    for (const [controller, task] of this.#tasks) if ((label ?? task.label) === task.label) controller.abort();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.cancelTasks();
    await this.#remote?.close();
  }

  view(): InvestigationView {
    const { id, title, chosen, plan, summary } = this;
    const spec = plan?.spec;
    return {
      id,
      title,
      chosen,
      options: spec?.kind === 'files' ? { hints: spec.hints, rulebook: spec.rulebook } : {},
      dayId: spec?.kind === 'journal' ? spec.dayId : undefined,
      task: [...this.#tasks.values()].at(-1),
      failure: this.#failure,
      summary: summary && this.#summaryView(summary),
      summarySoFar: this.#summarySoFar && this.#summaryView(this.#summarySoFar),
      start: plan?.start,
      archived: plan?.archived && { ...plan.archived, isReproduced: this.#isReproduced },
    };
  }

  async #showWhileReading(remote: RemoteTimeline): Promise<void> {
    const isReading = (): boolean => !this.summary && this.#failure === undefined && !remote.hasEnded;
    while (isReading()) {
      await setTimeout(this.#summarySoFar ? SHOWN_EVERY_MS : FIRST_SHOWN_MS, undefined, { ref: false });
      // `open` reports any failure.
      const soFar = isReading() ? await remote.ask('summarySoFar').catch(() => undefined) : undefined;
      if (!soFar?.steps || !isReading()) continue;
      this.#summarySoFar = soFar;
      this.#announce();
    }
  }

  #summaryView(summary: Summary): SummaryView {
    return {
      ...summary,
      files: summary.files.map(({ name, format }) => ({ name, format })),
      warnings: summary.warnings.map((text) => this.#shorten(text)),
    };
  }

  async #track<Result>(
    label: string,
    work: (signal: AbortSignal, onProgress: (share: number) => void) => Promise<Result>,
  ): Promise<Result> {
    const controller = new AbortController();
    if (this.#isClosed) controller.abort();
    this.#tasks.set(controller, { label, share: 0 });
    this.#announce();
    try {
      return await work(controller.signal, (share) => {
        if (this.#tasks.has(controller)) this.#tasks.set(controller, { label, share });
        this.#announce();
      });
    } finally {
      this.#tasks.delete(controller);
      this.#announce();
    }
  }

  #shorten(text: string): string {
    const paths = this.plan?.spec.kind === 'files' ? this.plan.spec.paths : [];
    return withoutFolders(text, [...paths, ...this.#chosenPaths]);
  }

  #announce(): void {
    this.#context.changes.announce('investigation');
  }
}
