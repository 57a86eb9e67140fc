import { z } from 'zod';
import { action, query } from '../../runtime/methods.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { JournalEntry } from '../../store/journal.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { HOURS_SOURCE } from '../controls/public.ts';
import { Interruptions } from './interruptions.ts';
import { Pacer } from './pacer.ts';
import { QuoteFile, type QuoteFileProgress } from './quote-file.ts';
import { checkCanStage, SCRIPTS } from './scenarios.ts';
import { Simulation } from './simulation.ts';
import { FILE_SPEEDS, SCENARIOS, type Speed } from './vocabulary.ts';

export interface SimulatorStatus {
  readonly isPaused: boolean;
  readonly speed: Speed;
  /** The symbol to show first. */
  readonly featured: string | undefined;
  readonly file: QuoteFileProgress | undefined;
}

const controlSchema = z.object({ isPaused: z.boolean().optional(), speed: z.literal(FILE_SPEEDS).optional() });

/** Runs the demo market. In a live folder it does nothing. */
export function simulatorFeature(context: HostContext) {
  const { mode, demo, venue, changes, banners } = context;
  let simulation: Simulation | undefined;
  let interruptions: Interruptions | undefined;
  let file: QuoteFile | undefined;

  const pacer = new Pacer(async (moves, fileMs) => {
    try {
      await simulation?.step(moves, fileMs);
      if (file) changes.announce('simulator');
    } catch (error) {
      banners.raise({ key: 'simulator', tone: 'warning', text: `The demo market has paused. ${messageOf(error)}` });
      pause();
    }
  });

  function pause(): void {
    void pacer.pause();
    changes.announce('simulator');
  }

  function resume(): void {
    banners.clear('simulator');
    simulation?.reopen();
    pacer.resume();
    changes.announce('simulator');
  }

  function mustBeRunning(): void {
    if (!simulation) throw new Refusal('No simulator is running. It runs only in the demo market.');
  }

  return {
    methods: {
      status: query(z.void(), (): SimulatorStatus | null =>
        simulation
          ? { isPaused: pacer.isPaused, speed: pacer.speed, featured: simulation.featured, file: file?.progress }
          : null,
      ),
      // Nothing in the demo is real, so any of its accounts may pace it.
      control: action('signed-in', controlSchema, async ({ isPaused, speed }) => {
        mustBeRunning();
        pacer.speed = speed ?? pacer.speed;
        if (isPaused) await pacer.pause();
        else if (isPaused === false) resume();
      }),
      stage: action('signed-in', z.object({ scenario: z.enum(SCENARIOS) }), async ({ scenario }) => {
        mustBeRunning();
        const script = SCRIPTS[scenario];
        await simulation?.stage(script);
        return { member: script.member, symbol: script.symbol };
      }),
      interrupt: action('signed-in', z.object({ by: z.enum(['dead-feed', 'early-close']) }), async ({ by }) => {
        mustBeRunning();
        checkCanStage(venue.engine);
        await (by === 'dead-feed' ? interruptions?.stopQuotes() : interruptions?.closeEarly());
      }),
      rewind: action('signed-in', z.void(), async () => {
        mustBeRunning();
        await pacer.pause();
        await file?.seek(0);
        resume();
      }),
    },
    async start(): Promise<void> {
      if (mode !== 'demo' || demo.still) return;
      const onWarning = (text: string): void => banners.raise({ key: 'quotes', tone: 'warning', text });
      file = demo.quotesFile === undefined ? undefined : await QuoteFile.open(demo.quotesFile, { onWarning });
      simulation = new Simulation(context, file);
      interruptions = new Interruptions(context, simulation);
      await interruptions.openMarket();
      await simulation.resumeFile();
      await simulation.step(0);
      // Otherwise the books would fill again before the desk had seen its close.
      venue.onCommit((entries) => {
        if (entries.some(({ command, dayId }) => command.type === 'close' && dayId === venue.day.id)) pause();
        if (entries.some(isOpening)) resume();
      });
      pacer.resume();
    },
    async stop(): Promise<void> {
      interruptions?.restoreQuotes();
      await pacer.pause();
      await file?.close();
    },
  } satisfies Feature;
}

function isOpening({ command, source }: JournalEntry): boolean {
  return source === HOURS_SOURCE && command.type === 'market' && command.status === 'open';
}
