import './controls.css';
import { Fragment, type ReactNode } from 'react';
import type { Overview } from '../../app/features/controls/overview.ts';
import { useStatus } from '../api/status.ts';
import { dayAndTime } from '../kit/format.ts';
import { Notice } from '../kit/notice.tsx';
import { hrefOf } from '../kit/route.ts';
import { namesOff, useControls, when } from './use-controls.ts';

const CONTROLS_TAB = hrefOf('settings', { tab: 'controls' });

const NEXT_STEPS: Readonly<Record<Overview['lacks'][number], readonly [text: string, href: string]>> = {
  symbols: ['list the symbols', hrefOf('settings', { tab: 'symbols' })],
  members: ['add the members', hrefOf('members')],
  quotes: ['connect a quote source', hrefOf('ports')],
};

/** What every screen says while orders are not being taken, or the day is a short one. */
export function MarketNotices(): ReactNode {
  const { day } = useStatus();
  const overview = useControls();
  if (!overview) return null;
  const { isOpen, earlyClose, changesAt, lacks } = overview;
  return (
    <>
      {!isOpen && (
        <Notice tone="warning">
          <strong>The market is closed.</strong> {whyClosed(overview)}{' '}
          {changesAt ? `It opens ${when(changesAt, day.day)}.` : 'It stays closed until the desk opens it.'}{' '}
          <a href={CONTROLS_TAB}>Trading hours</a>
        </Notice>
      )}
      {isOpen && earlyClose && changesAt && (
        <Notice>
          <strong>Early close.</strong> {earlyClose.reason}: regular hours end{' '}
          {when(earlyClose.regularCloseAt, day.day)}, and the market closes {when(changesAt, day.day)}.
        </Notice>
      )}
      {lacks.length > 0 && (
        <Notice>
          <strong>Before the first order:</strong>{' '}
          {lacks.map((lack, at) => (
            <Fragment key={lack}>
              {at > 0 && ', then '}
              <a href={NEXT_STEPS[lack][1]}>{NEXT_STEPS[lack][0]}</a>
            </Fragment>
          ))}
          . Until then, the <a href={CONTROLS_TAB}>controls</a> reject every order.
        </Notice>
      )}
    </>
  );
}

function whyClosed({ byHand, closing, earlyClose }: Overview): string {
  if (byHand) return `By ${byHand.actor}, ${dayAndTime(byHand.time)}: ${byHand.reason.replace(/\.?$/, '.')}`;
  if (closing) return `There is no trading today (${closing}).`;
  return earlyClose ? `${earlyClose.reason} is an early close.` : 'It is outside trading hours.';
}

/** For the status bar. */
export function ControlsOff(): ReactNode {
  const overview = useControls();
  const off = overview ? namesOff(overview).join(', ') : '';
  return (
    off && (
      <a className="controls-off" href={CONTROLS_TAB} title={`Controls off: ${off}`}>
        Controls off: {off}
      </a>
    )
  );
}
