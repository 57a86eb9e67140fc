import type { ReactNode } from 'react';
import type { QuoteFileProgress } from '../../app/features/simulator/quote-file.ts';
import { CROWD_SPEEDS, FILE_SPEEDS, type Speed } from '../../app/features/simulator/vocabulary.ts';
import { call, messageOf } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Select } from '../kit/fields.tsx';
import { formatCount, timeOfDay } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';
import { StageButton } from './stage-button.tsx';

/** Paces the demo market. It shows nothing where no simulator runs. */
export function SimulatorBar(): ReactNode {
  const status = useQuery('simulator.status').data;
  if (!status) return null;
  const { isPaused, speed, file } = status;
  return (
    <fieldset className="strip simulator" aria-label="Simulator">
      {file ? (
        <FileProgress {...file} />
      ) : (
        <span className="muted">{isPaused ? 'The demo market is paused' : 'The demo market is running'}</span>
      )}
      {file && (
        <Button variant="quiet" onPress={() => call('simulator.rewind')}>
          Rewind
        </Button>
      )}
      <StageButton />
      <Select
        label="Speed"
        hideLabel
        value={`${speed}`}
        choices={(file ? FILE_SPEEDS : CROWD_SPEEDS).map((each) => [`${each}`, `${each}×`])}
        onChange={(chosen) =>
          call('simulator.control', { speed: Number(chosen) as Speed }).catch((error) =>
            toast(messageOf(error), 'danger'),
          )
        }
      />
      <Button onPress={() => call('simulator.control', { isPaused: !isPaused })}>{isPaused ? 'Play' : 'Pause'}</Button>
    </fieldset>
  );
}

function FileProgress({ name, played, total, time }: QuoteFileProgress): ReactNode {
  const count = played === total ? 'end of file' : `${formatCount(played)} of ${formatCount(total)}`;
  return (
    <span className="file-progress" title={name}>
      <small>
        {time ? timeOfDay(time, 'seconds') : 'No times'} · {count}
      </small>
      <progress aria-label={`Quotes played from ${name}`} value={played} max={total} />
    </span>
  );
}
