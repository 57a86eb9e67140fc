// A scheme of our own gives the page an origin and real headers, which file:// does not.
export const SCHEME = 'rpi-console';
export const PAGE = `${SCHEME}://app/`;

const FIRST_RELOAD_MS = 250;
const LONGEST_RELOAD_MS = 30_000;
const FAILURES_COUNT_FOR_MS = 300_000;

export function isOurPage(url: string): boolean {
  return url.startsWith(PAGE);
}

/** The page may copy text, and nothing else. Electron gives `origin` as an origin or as a whole address. */
export function isPermitted(permission: string, origin: string): boolean {
  return permission === 'clipboard-sanitized-write' && isOurPage(`${origin}/`);
}

/** How long to wait before reloading a page whose process has ended. One that keeps failing must not slow matching. */
export function reloadDelays(): (nowMs: number) => number {
  let failures: number[] = [];
  return (nowMs) => {
    failures = [...failures.filter((atMs) => nowMs - atMs < FAILURES_COUNT_FOR_MS), nowMs];
    return Math.min(FIRST_RELOAD_MS * 4 ** (failures.length - 1), LONGEST_RELOAD_MS);
  };
}
