import { type ReactNode, useState } from 'react';
import type { Scenario } from '../../app/features/simulator/vocabulary.ts';
import { call } from '../api/client.ts';
import { Button } from '../kit/button.tsx';
import { Dialog } from '../kit/dialog.tsx';
import { select } from '../kit/selection.ts';

const staged = (scenario: Scenario) => async (): Promise<void> =>
  select({ ...(await call('simulator.stage', { scenario })), order: undefined });

const SCENARIOS: readonly (readonly [title: string, text: string, run: () => Promise<unknown>])[] = [
  [
    'Runaway member',
    'A member floods every book with 5,000 orders. Cancel them all, or block it.',
    staged('runaway-member'),
  ],
  ['Market-wide halt', 'Every symbol is halted. Resume all lifts it.', staged('market-halt')],
  [
    'Erroneous trade',
    'FAUX trades a quarter too high on a bad quote. Select the trade on the tape, and break it.',
    staged('erroneous-trade'),
  ],
  [
    'Fat finger',
    "A buy of 999,999 FAUX at $5,000 meets its member's limit. See Rejects in its blotter, or try it in the ticket.",
    staged('fat-finger'),
  ],
  [
    'Dead quote feed',
    'The quotes stop for 20 seconds. Every symbol goes stale, and Retail Orders are rejected.',
    () => call('simulator.interrupt', { by: 'dead-feed' }),
  ],
  [
    'Early close',
    'The market closes, and every resting order is cancelled. It opens again after 20 seconds.',
    () => call('simulator.interrupt', { by: 'early-close' }),
  ],
];

/** Makes something go wrong in the demo market, for the desk to put right. */
export function StageButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button onPress={() => setOpen(true)}>Stage</Button>
      {isOpen && (
        <Dialog title="Stage a problem" onClose={close}>
          <div className="scenarios">
            {SCENARIOS.map(([title, text, run]) => (
              <p key={title}>
                <Button onPress={() => run().then(close)}>{title}</Button>
                {text}
              </p>
            ))}
          </div>
          <div className="row end">
            <Button onPress={close}>Close</Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
