import { type ReactNode, useEffect } from 'react';
import { connected } from '../api/socket-bridge.ts';
import { useStatus } from '../api/status.ts';
import { useStore } from '../api/store.ts';
import { Notice } from '../kit/notice.tsx';
import { navigate, useRoute } from '../kit/route.ts';
import { ErrorBoundary } from './error-boundary.tsx';
import { useIncomingFiles } from './incoming-files.ts';
import { SCREENS } from './screens.ts';
import { StatusBar } from './status-bar.tsx';
import { TopBar } from './top-bar.tsx';

/** The frame around every screen, once someone is signed in. */
export function Shell(): ReactNode {
  const { mode, banners } = useStatus();
  const route = useRoute();
  const screen = SCREENS.find(({ id }) => id === route.screen) ?? SCREENS[0];
  const isConnected = useStore(connected);
  useIncomingFiles();

  useEffect(() => {
    document.title = `${screen.title} · RPI Console${mode === 'demo' ? ' (demo)' : ''}`;
  }, [screen, mode]);

  useEffect(() => {
    window.addEventListener('keydown', goByNumber);
    return () => window.removeEventListener('keydown', goByNumber);
  }, []);

  return (
    <div className="shell" data-mode={mode}>
      <TopBar current={screen} />
      {!isConnected && (
        <Notice tone="danger">
          The console has stopped, so nothing here is current. Start it again and open the address that it prints.
        </Notice>
      )}
      {banners.map(({ key, tone, text }) => (
        <Notice key={key} tone={tone}>
          {text}
        </Notice>
      ))}
      <main aria-label={screen.title}>
        <ErrorBoundary key={screen.id}>
          <screen.View />
        </ErrorBoundary>
      </main>
      <StatusBar />
    </div>
  );
}

function goByNumber(event: KeyboardEvent): void {
  // Ctrl with Alt is AltGr, which types characters on many keyboards.
  const digit = event.altKey && !event.ctrlKey && /^Digit(\d)$/.exec(event.code)?.[1];
  const screen = digit && SCREENS.at(Number(digit) - 1);
  if (!screen) return;
  event.preventDefault();
  navigate(screen.id);
}
