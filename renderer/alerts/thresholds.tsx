import { type ReactNode, useState } from 'react';
import {
  ALERT_KINDS,
  ALERT_NAMES,
  THRESHOLD_NAMES,
  THRESHOLD_ROLES,
  THRESHOLDS,
  type Thresholds,
  thresholdNamesOf,
} from '../../app/features/surveillance/vocabulary.ts';
import { call } from '../api/client.ts';
import { RoleButton } from '../kit/button.tsx';
import { FormDialog } from '../kit/dialog.tsx';
import { TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { formatCount } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';

export function ThresholdsButton(): ReactNode {
  const [thresholds, setThresholds] = useState<Thresholds>();
  return (
    <>
      <RoleButton roles={THRESHOLD_ROLES} onPress={async () => setThresholds(await call('surveillance.thresholds'))}>
        Thresholds
      </RoleButton>
      {thresholds && (
        <FormDialog wide title="Thresholds" submitLabel="Save" onSubmit={save} onClose={() => setThresholds(undefined)}>
          <div className="thresholds">
            {ALERT_KINDS.map((kind) => (
              <fieldset key={kind}>
                <legend>{ALERT_NAMES[kind]}</legend>
                <div className="columns">
                  {thresholdNamesOf(kind).map((name) => {
                    const { label, standard, least, most } = THRESHOLDS[name];
                    const number = { type: 'number', required: true, min: least, max: most };
                    const hint = `Standard: ${formatCount(standard)}`;
                    return (
                      <TextField
                        key={name}
                        {...number}
                        name={name}
                        label={label}
                        hint={hint}
                        defaultValue={thresholds[name]}
                      />
                    );
                  })}
                </div>
              </fieldset>
            ))}
          </div>
        </FormDialog>
      )}
    </>
  );
}

async function save(values: FormValues): Promise<void> {
  await call(
    'surveillance.setThresholds',
    Object.fromEntries(THRESHOLD_NAMES.map((name) => [name, Number(values.text(name))])),
  );
  toast('Saved. They apply from now on; choose Scan to apply them to what is past.');
}
