import { useEffect } from 'react';
import { useStore } from '../api/store.ts';
import { remembered } from '../kit/remembered.ts';

const REPEAT_MS = 30_000;
const NOTES_HZ = [880, 660, 880];
const NOTE_SECONDS = 0.18;

export const muted = remembered('alarms.muted', false);

/** Sounds at once for each new alarm, and again until it is acknowledged. */
export function useAlarmSound(alarmId: number): void {
  const isMuted = useStore(muted);
  useEffect(() => {
    if (isMuted) return undefined;
    sound();
    const timer = setInterval(sound, REPEAT_MS);
    return () => clearInterval(timer);
  }, [alarmId, isMuted]);
}

function sound(): void {
  // A browser plays nothing until the page has been clicked or typed in.
  if (navigator.userActivation?.hasBeenActive === false) return;
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio);
  for (const [at, hz] of NOTES_HZ.entries()) tone.frequency.setValueAtTime(hz, at * NOTE_SECONDS);
  tone.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
  tone.onended = () => void audio.close();
  tone.start();
  tone.stop(NOTES_HZ.length * NOTE_SECONDS);
}
