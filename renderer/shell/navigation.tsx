import { type ReactNode, useId } from 'react';
import { SCREEN_IDS, SCREEN_KEYS, SCREEN_TITLES, type ScreenId } from '../../app/runtime/screens.ts';
import { plural } from '../kit/format.ts';
import { hrefOf, navigate } from '../kit/route.ts';
import { SCREEN_COUNTS } from './screens.ts';

const MOST_SHOWN = 99;

export function Navigation({ current }: { readonly current: ScreenId }): ReactNode {
  return (
    <nav aria-label="Screens">
      {SCREEN_IDS.map((screen) => (
        <ScreenLink key={screen} screen={screen} isCurrent={screen === current} />
      ))}
    </nav>
  );
}

function ScreenLink({ screen, isCurrent }: { readonly screen: ScreenId; readonly isCurrent: boolean }): ReactNode {
  const useCount = SCREEN_COUNTS[screen] ?? useNoCount;
  const { count = 0, noun = '', isUrgent = false } = useCount() ?? {};
  const countId = useId();
  const key = SCREEN_KEYS[screen];
  const counted = count > MOST_SHOWN ? `More than ${plural(MOST_SHOWN, noun)}` : plural(count, noun);
  return (
    <a
      href={hrefOf(screen)}
      aria-current={isCurrent ? 'page' : undefined}
      aria-describedby={count > 0 ? countId : undefined}
      title={key && `Alt+${key}`}
    >
      {SCREEN_TITLES[screen]}
      {count > 0 && (
        <>
          <span className={isUrgent ? 'count urgent' : 'count'} title={counted} aria-hidden>
            {count > MOST_SHOWN ? `${MOST_SHOWN}+` : count}
          </span>
          <span id={countId} hidden>
            {counted}
          </span>
        </>
      )}
    </a>
  );
}

const useNoCount = (): undefined => undefined;

export function goByKey(event: KeyboardEvent): void {
  // Ctrl with Alt is AltGr, which types characters on many keyboards.
  const key = event.altKey && !event.ctrlKey && /^(?:Digit|Key)(.)$/.exec(event.code)?.[1];
  const screen = key && SCREEN_IDS.find((id) => SCREEN_KEYS[id] === key);
  if (!screen) return;
  event.preventDefault();
  navigate(screen);
}
