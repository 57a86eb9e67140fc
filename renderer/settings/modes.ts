import { call, session } from '../api/client.ts';

/** The real market's session waits here during a look at the demo. */
const PARKED = 'live-session';

export async function enterDemo(): Promise<void> {
  sessionStorage.setItem(PARKED, session.get() ?? '');
  await call('workspace.show', { mode: 'demo' });
}

export async function leaveDemo(): Promise<void> {
  await call('workspace.show', { mode: 'live' });
  resumeLiveSession();
}

export function resumeLiveSession(): void {
  const parked = sessionStorage.getItem(PARKED);
  sessionStorage.removeItem(PARKED);
  if (parked) session.set(parked);
}

export async function signInToDemo(username: string): Promise<void> {
  session.set(await call('operators.signInToDemo', { username }));
}

export function signOut(): Promise<void> {
  sessionStorage.removeItem(PARKED);
  return call('operators.signOut', { everywhere: false }).finally(() => {
    session.set(undefined);
    // So that whoever signs in next lands on their own work.
    location.hash = '';
  });
}
