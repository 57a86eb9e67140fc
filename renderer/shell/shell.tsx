import { type ReactNode, useEffect, useRef } from 'react';
import { SCREEN_IDS, SCREEN_TITLES } from '../../app/runtime/screens.ts';
import { followEdits } from '../api/edit-version.ts';
import { useStatus } from '../api/status.ts';
import { useOpenAlarms } from '../health/open-alarms.ts';
import { useRoute } from '../kit/route.ts';
import { ErrorBoundary } from './error-boundary.tsx';
import { homeOf } from './home.ts';
import { useHostState } from './host-state.ts';
import { useIncomingFiles } from './incoming-files.ts';
import { keepFocus } from './keep-focus.ts';
import { goByKey } from './navigation.tsx';
import { Notices } from './notices.tsx';
import { reportPresence } from './presence.ts';
import { SCREENS } from './screens.ts';
import { StatusBar } from './status-bar.tsx';
import { TopBar } from './top-bar.tsx';

/** The frame around every screen, once someone is signed in. */
export function Shell(): ReactNode {
  const { mode, operator } = useStatus();
  const route = useRoute();
  const screen = SCREEN_IDS.find((id) => id === route.screen) ?? homeOf(operator);
  const View = SCREENS[screen];
  const host = useHostState();
  const alarms = useOpenAlarms();
  const main = useRef<HTMLElement>(null);
  useIncomingFiles();
  useEffect(keepFocus, []);
  useEffect(followEdits, []);
  useEffect(reportPresence, []);

  const warning = host !== 'answering' ? 'DISCONNECTED · ' : alarms.length > 0 ? 'ALARM · ' : '';
  useEffect(() => {
    document.title = `${warning}${SCREEN_TITLES[screen]} · RPI Console${mode === 'demo' ? ' (demo)' : ''}`;
  }, [warning, screen, mode]);

  useEffect(() => {
    // So that Tab starts in the new screen, and not a dozen stops back in the top bar.
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
  }, [screen]);

  useEffect(() => {
    window.addEventListener('keydown', goByKey);
    return () => window.removeEventListener('keydown', goByKey);
  }, []);

  return (
    <div className="shell" data-mode={mode} data-host={host}>
      <TopBar current={screen} host={host} />
      <Notices host={host} alarms={alarms} />
      <main ref={main} aria-label={SCREEN_TITLES[screen]} tabIndex={-1}>
        <ErrorBoundary key={screen}>
          <View />
        </ErrorBoundary>
      </main>
      <StatusBar />
    </div>
  );
}
