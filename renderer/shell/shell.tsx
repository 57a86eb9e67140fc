import { type ReactNode, useEffect, useRef } from 'react';
import { SCREEN_IDS, SCREEN_TITLES } from '../../app/runtime/screens.ts';
import { connected } from '../api/socket-bridge.ts';
import { useStatus } from '../api/status.ts';
import { useStore } from '../api/store.ts';
import { Notice } from '../kit/notice.tsx';
import { navigate, useRoute } from '../kit/route.ts';
import { ErrorBoundary } from './error-boundary.tsx';
import { useIncomingFiles } from './incoming-files.ts';
import { keepFocus } from './keep-focus.ts';
import { SCREENS } from './screens.ts';
import { StatusBar } from './status-bar.tsx';
import { TopBar } from './top-bar.tsx';

/** The frame around every screen, once someone is signed in. */
export function Shell(): ReactNode {
  const { mode, banners } = useStatus();
  const route = useRoute();
  const screen = SCREEN_IDS.find((id) => id === route.screen) ?? 'market';
  const View = SCREENS[screen];
  const isConnected = useStore(connected);
  const main = useRef<HTMLElement>(null);
  useIncomingFiles();
  useEffect(keepFocus, []);

  useEffect(() => {
    document.title = `${SCREEN_TITLES[screen]} · RPI Console${mode === 'demo' ? ' (demo)' : ''}`;
    // So that Tab starts in the new screen, and not a dozen stops back in the top bar.
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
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
      <main ref={main} aria-label={SCREEN_TITLES[screen]} tabIndex={-1}>
        <ErrorBoundary key={screen}>
          <View />
        </ErrorBoundary>
      </main>
      <StatusBar />
    </div>
  );
}

function goByNumber(event: KeyboardEvent): void {
  // Ctrl with Alt is AltGr, which types characters on many keyboards.
  const digit = event.altKey && !event.ctrlKey && /^Digit(\d)$/.exec(event.code)?.[1];
  const screen = digit && SCREEN_IDS.at(Number(digit) - 1);
  if (!screen) return;
  event.preventDefault();
  navigate(screen);
}
