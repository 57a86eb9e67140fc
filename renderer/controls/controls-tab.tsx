import './controls.css';
import type { ReactNode } from 'react';
import {
  ALL_ON,
  CONTROL_NAMES,
  CONTROL_ROLES,
  CONTROLS,
  type Control,
} from '../../app/features/controls/common/vocabulary.ts';
import type { Overview } from '../../app/features/controls/overview.ts';
import type { InputOf } from '../../app/main/host/api.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { NONE } from '../kit/format.ts';
import { Badge, Notice } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { hrefOf } from '../kit/route.ts';
import { OpenOrCloseButton, ReturnToScheduleButton } from './open-close.tsx';
import { useControls, when } from './use-controls.ts';

interface ControlForm {
  /** What the control does while it is on. */
  readonly effect: (overview: Overview) => string;
  readonly warning?: string;
  readonly fields?: (overview: Overview) => ReactNode;
  readonly read: (isOn: boolean, values: FormValues) => InputOf<'controls.change'>;
}

const FORMS: Readonly<Record<Control, ControlForm>> = {
  hours: {
    effect: ({ hours }) =>
      `The market is open from ${hours.opensAt} to ${hours.closesAt} Eastern on business days, and each order ends with its time in force.`,
    warning: 'Turned on outside those hours, it closes the market at once and cancels every resting order.',
    fields: ({ settings }) => (
      <div className="columns">
        <TextField
          label="Opens at"
          name="opensAt"
          defaultValue={settings.opensAt ?? ''}
          hint="As 07:00. Blank is the venue's time."
        />
        <TextField
          label="Closes at"
          name="closesAt"
          defaultValue={settings.closesAt ?? ''}
          hint="As 20:00. Blank is the venue's time."
        />
      </div>
    ),
    read: (hours, { optional }) => ({
      hours,
      opensAt: optional('opensAt') ?? null,
      closesAt: optional('closesAt') ?? null,
    }),
  },
  staleness: {
    effect: ({ settings: { maxQuoteAgeSeconds: seconds } }) =>
      `A symbol is stale once its quote source is lost${seconds ? `, its quote is ${seconds} s old` : ''} or the console restarts. Until its next quote, Retail and market orders are rejected and pegs are suspended.`,
    fields: ({ settings }) => (
      <TextField
        label="Oldest quote, in seconds"
        name="age"
        type="number"
        min={0}
        defaultValue={settings.maxQuoteAgeSeconds || ''}
        hint="For each symbol. Blank is no limit."
      />
    ),
    read: (staleness, { text }) => ({ staleness, maxQuoteAgeSeconds: Number(text('age')) }),
  },
  membership: {
    effect: () => 'An order from a port or the ticket is rejected unless its MPID is on file under Members.',
    read: (membership) => ({ membership }),
  },
  listedOnly: {
    effect: () => 'An order is rejected unless its symbol is on the symbol list.',
    read: (listedOnly) => ({ listedOnly }),
  },
  collar: {
    effect: ({ settings }) =>
      `A limit more than ${settings.collar || ALL_ON.collar}% through the away quote is rejected, and a market order trades no further. A symbol with no away quote takes no orders.`,
    fields: ({ settings }) => (
      <TextField
        label="Collar, in percent"
        name="collar"
        type="number"
        min={0.01}
        max={100}
        step="any"
        required
        defaultValue={settings.collar || ALL_ON.collar}
      />
    ),
    read: (isOn, { text }) => ({ collar: isOn ? Number(text('collar')) : 0 }),
  },
};

export function ControlsTab(): ReactNode {
  const overview = useControls();
  return (
    overview && (
      <div className="screen controls-tab">
        <Panel title="Controls" padded>
          {CONTROLS.map((control) => (
            <ControlRow key={control} control={control} overview={overview} />
          ))}
        </Panel>
        <HoursPanel overview={overview} />
      </div>
    )
  );
}

function ControlRow({ control, overview }: { readonly control: Control; readonly overview: Overview }): ReactNode {
  const { effect, warning, fields, read } = FORMS[control];
  const isOn = Boolean(overview.settings[control]);
  const title = CONTROL_NAMES[control].replace(/^./, (letter) => letter.toUpperCase());
  return (
    <section className="control" aria-label={`${title} control`}>
      <h3>
        {title} <Badge tone={isOn ? 'good' : 'warning'}>{isOn ? 'On' : 'Off'}</Badge>
      </h3>
      <FormButton
        label={isOn ? 'Change' : 'Turn on'}
        roles={CONTROL_ROLES}
        title={title}
        submitLabel="Save"
        onSubmit={(values) => call('controls.change', read(values.checked('on'), values))}
      >
        <Checkbox label="This control is on" name="on" defaultChecked />
        <p>{effect(overview)}</p>
        {fields?.(overview)}
        {warning && <Notice tone="warning">{warning}</Notice>}
      </FormButton>
      <p className={isOn ? undefined : 'muted'}>{isOn ? effect(overview) : `When on: ${effect(overview)}`}</p>
    </section>
  );
}

function HoursPanel({ overview }: { readonly overview: Overview }): ReactNode {
  const { day } = useStatus();
  const { data: days = [] } = useQuery('controls.daysAhead', undefined, {
    topics: ['controls', 'membership', 'system'],
  });
  const { isOpen, changesAt, byHand, settings } = overview;
  const actions = (
    <>
      {!isOpen && byHand && settings.hours && <ReturnToScheduleButton />}
      <OpenOrCloseButton />
    </>
  );
  return (
    <Panel title="Trading hours" padded actions={actions}>
      <p>
        <Badge tone={isOpen ? 'good' : 'warning'}>{isOpen ? 'Open' : 'Closed'}</Badge>{' '}
        {changesAt
          ? `It ${isOpen ? 'closes' : 'opens'} ${when(changesAt, day.day)}.`
          : `Until the desk ${isOpen ? 'closes' : 'opens'} it.`}
        {isOpen && byHand && ` Opened by ${byHand.actor}: ${byHand.reason}`}
        {!settings.hours && ' Trading hours are off, so the times below do not apply.'}
      </p>
      <table className="table" aria-label="The next two weeks">
        <thead>
          <tr>
            {['Day', 'Opens', 'Regular hours', 'Closes', 'Note'].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {days.map(({ day: date, times, note }) => (
            <tr key={date}>
              <td>{date}</td>
              <td>{times?.[0] ?? NONE}</td>
              <td>{times ? `${times[1]} to ${times[2]}` : 'Closed'}</td>
              <td>{times?.[3] ?? NONE}</td>
              <td>{note}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="muted">
        Times are Eastern. Add an unscheduled closing to the calendar under <a href={hrefOf('appeals')}>Appeals</a>.
      </p>
    </Panel>
  );
}
