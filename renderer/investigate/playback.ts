import { useEffect } from 'react';
import { messageOf } from '../api/client.ts';
import { toast } from '../kit/toasts.tsx';
import { cursor, seek, update } from './cursor.ts';

const FRAME_MS = 80;
/** At speed 1, for records that have no times. */
const STEPS_PER_SECOND = 1;

/** Moves the cursor with the clock. Each frame waits for the one before, so a slow machine skips frames and never lags. */
export function usePlayback(isPlaying: boolean, speed: number, steps: number): void {
  useEffect(() => {
    if (!isPlaying) return undefined;
    let isWanted = true;
    const play = async (): Promise<void> => {
      if (cursor.get().moment?.seq === steps) await seek({ target: { kind: 'seq', seq: 0 } });
      let origin: { readonly at: number; readonly seq: number; readonly epochMs: number | undefined } | undefined;
      for (let { moment } = cursor.get(); isWanted && moment && moment.seq < steps; { moment } = cursor.get()) {
        const epochMs = moment.time === null ? undefined : Date.parse(moment.time);
        // Untimed records, such as a file's opening lines, are played by count until a time appears.
        if (!origin || (origin.epochMs === undefined && epochMs !== undefined))
          origin = { at: performance.now(), seq: moment.seq, epochMs };
        await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
        const playedMs = (performance.now() - origin.at) * speed;
        const target =
          origin.epochMs === undefined
            ? ({ kind: 'seq', seq: origin.seq + Math.floor((playedMs * STEPS_PER_SECOND) / 1_000) } as const)
            : ({ kind: 'clock', epochMs: Math.min(9e12, origin.epochMs + Math.floor(playedMs)) } as const);
        if (isWanted && cursor.get().isPlaying) await seek({ target });
      }
    };
    play()
      .catch((error) => isWanted && toast(messageOf(error), 'danger'))
      .finally(() => isWanted && update({ isPlaying: false }));
    return () => {
      isWanted = false;
    };
  }, [isPlaying, speed, steps]);
}
