import { call } from '../api/client.ts';

const REPORT_EVERY_MS = 10_000;
const SIGNS_OF_LIFE = ['keydown', 'pointerdown', 'pointermove', 'wheel'];

/** Tells the host that someone is there, which keeps the sign-in from locking. Returns the way to stop. */
export function reportPresence(): () => void {
  const listening = new AbortController();
  let reportedMs = Number.NEGATIVE_INFINITY;
  function report({ timeStamp }: Event): void {
    if (timeStamp - reportedMs < REPORT_EVERY_MS) return;
    reportedMs = timeStamp;
    call('operators.touch').catch(() => undefined);
  }
  for (const type of SIGNS_OF_LIFE) {
    window.addEventListener(type, report, { capture: true, passive: true, signal: listening.signal });
  }
  return () => listening.abort();
}
