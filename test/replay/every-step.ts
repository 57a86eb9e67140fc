import type { Projection } from '../../app/replay/core/projection.ts';
import type { Step } from '../../app/replay/core/step.ts';

/** Keeps all that each fold was given. It has a module of its own, for other threads to load. */
export const EVERY_STEP: Projection<Step[], readonly Step[][]> = {
  module: import.meta.url,
  name: 'EVERY_STEP',
  start() {
    const steps: Step[] = [];
    return { add: (step) => void steps.push(step), checkpoint: () => steps };
  },
  merge: (groups) => groups,
};
