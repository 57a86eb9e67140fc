import type { ReactNode } from 'react';
import type { ClockView } from '../../app/features/health/clock-watch.ts';
import type { HealthSettings } from '../../app/features/health/feature.ts';
import { ALARM_ROLES } from '../../app/features/health/vocabulary.ts';
import type { ResultOf } from '../../app/main/host/api.ts';
import { call } from '../api/client.ts';
import { formatBytes } from '../api/files.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, TextField } from '../kit/fields.tsx';
import { dayAndTime, formatCount, NONE } from '../kit/format.ts';
import { Facts, Panel } from '../kit/panel.tsx';
import { toast } from '../kit/toasts.tsx';

const USUAL_METRICS_PORT = 9464;

export function MachinePanel({ overview }: { readonly overview: ResultOf<'health.overview'> }): ReactNode {
  const { samples, diskFreeBytes, clock, settings, isServingMetrics, logPath } = overview;
  const deepest = Math.max(0, ...samples.map(({ queueDepth }) => queueDepth));
  const isTroubled = clock.trouble !== null;
  return (
    <Panel title="Machine" padded actions={<SettingsButton settings={settings} />}>
      {isTroubled && (
        <div className="row">
          {clock.trouble === 'journal-ahead' ? <ReopenButton clock={clock} /> : <FollowButton clock={clock} />}
        </div>
      )}
      <Facts
        facts={[
          ["Machine's clock", isTroubled ? dayAndTime(clock.machineTime) : undefined],
          ["Journal's time", isTroubled ? dayAndTime(clock.journalTime) : undefined],
          ['Clock drift', `${clock.driftMs > 0 ? '+' : ''}${formatCount(clock.driftMs || 0)} ms`],
          ['Queue depth', `${formatCount(samples.at(-1)?.queueDepth)}; at most ${formatCount(deepest)}`],
          ['Disk left', diskFreeBytes === undefined ? NONE : formatBytes(diskFreeBytes)],
          ['Metrics', isServingMetrics ? `http://127.0.0.1:${settings.metricsPort}/metrics` : 'Off'],
          ['Log', logPath],
        ]}
      />
    </Panel>
  );
}

function FollowButton({ clock }: { readonly clock: ClockView }): ReactNode {
  const { machineTime, consoleTime } = clock;
  return (
    <FormButton
      label="Follow the machine's clock…"
      roles={ALARM_ROLES}
      variant="primary"
      title="Follow the machine's clock?"
      submitLabel="Follow the clock"
      danger
      onSubmit={async () => {
        await call('health.followClock', { machineTime });
        toast(`The console's time is now ${dayAndTime(machineTime)}.`);
      }}
    >
      <p>
        The console's time moves from {dayAndTime(consoleTime)} to <strong>{dayAndTime(machineTime)}</strong>, Eastern.
        Check that against another clock first.
      </p>
      {machineTime.slice(0, 10) > consoleTime.slice(0, 10) && (
        <p>That is a later day, so the trading day closes and every resting order is cancelled.</p>
      )}
    </FormButton>
  );
}

function ReopenButton({ clock }: { readonly clock: ClockView }): ReactNode {
  return (
    <FormButton
      label="Return to the clock's time…"
      roles={ALARM_ROLES}
      variant="primary"
      title="Return to the clock's time?"
      submitLabel="Close the day and return"
      danger
      onSubmit={async () => {
        await call('health.reopenDay');
        toast(`The day was closed, and another is open for ${clock.consoleTime.slice(0, 10)}.`);
      }}
    >
      <p>
        The journal has reached {dayAndTime(clock.journalTime)}. This closes its day, cancels every resting order, and
        opens another day at <strong>{dayAndTime(clock.consoleTime)}</strong>, Eastern.
      </p>
      <p>Every record stays, with the time that it was given.</p>
    </FormButton>
  );
}

function SettingsButton({ settings }: { readonly settings: HealthSettings }): ReactNode {
  const whole = { type: 'number', min: 0, step: 1, required: true } as const;
  return (
    <FormButton
      label="Limits and metrics…"
      roles={['administrator']}
      title="Limits and metrics"
      submitLabel="Save"
      onSubmit={(values) =>
        call('health.configure', {
          lowDiskMb: Number(values.text('lowDiskMb')),
          longestStopDays: Number(values.text('longestStopDays')),
          metricsPort: values.checked('metrics') ? Number(values.text('metricsPort')) : null,
        })
      }
    >
      <TextField
        label="Low disk, MB"
        hint="Less than this raises an alarm. 0 never does."
        name="lowDiskMb"
        defaultValue={settings.lowDiskMb}
        {...whole}
      />
      <TextField
        label="Longest stop, days"
        hint="After a longer stop, no order is taken until the date is confirmed. 0 never asks."
        name="longestStopDays"
        defaultValue={settings.longestStopDays}
        {...whole}
      />
      <Checkbox label="Serve Prometheus metrics" name="metrics" defaultChecked={settings.metricsPort !== null} />
      <TextField
        label="Metrics port"
        hint="On 127.0.0.1 only. Any program on this machine can read them."
        name="metricsPort"
        defaultValue={settings.metricsPort ?? USUAL_METRICS_PORT}
        {...whole}
      />
    </FormButton>
  );
}
