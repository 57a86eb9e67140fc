import { type ReactNode, useEffect, useState } from 'react';
import type { ServingSetting, ServingState } from '../../app/main/host/serving.ts';
import { bridge, messageOf, session, unwrap } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, TextField } from '../kit/fields.tsx';
import { Notice } from '../kit/notice.tsx';
import { Facts, Panel } from '../kit/panel.tsx';

/** `serve` as a setting. Only the desktop has this tab. */
export function TeamTab(): ReactNode {
  const { mode } = useStatus();
  return (
    <div className="screen">
      <Panel title="Serve the team" padded>
        <p className="muted">
          Other operators sign in from a browser on their own machines, for as long as this console runs.
        </p>
        {mode === 'live' ? <Serving /> : <p>Leave the demo to set this.</p>}
      </Panel>
    </div>
  );
}

async function askDesktop(change?: ServingSetting): Promise<ServingState | undefined> {
  return bridge.serving && unwrap<ServingState>(await bridge.serving(session.get(), change));
}

function Serving(): ReactNode {
  const [state, setState] = useState<ServingState>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    askDesktop().then(setState, (error) => setFailure(messageOf(error)));
  }, []);
  if (!state) return failure && <Notice tone="danger">{failure}</Notice>;
  const { setting, url } = state;
  const whyNot = setting.enabled ? 'None: it could not start. The banner says why.' : 'None: it is off.';
  return (
    <>
      <Facts facts={[['Address', url ? <code key="url">{url}</code> : whyNot]]} />
      <div className="row">
        <FormButton
          label="Change"
          title="Serve the team"
          submitLabel="Save"
          roles={['administrator']}
          onSubmit={async ({ text, checked }) => {
            const where = { host: text('host'), port: Number(text('port')) };
            setState(await askDesktop({ enabled: checked('enabled'), ...where, cert: text('cert'), key: text('key') }));
          }}
        >
          <Checkbox label="Serve the team" name="enabled" defaultChecked={setting.enabled} />
          <TextField
            label="Address"
            name="host"
            required
            defaultValue={setting.host}
            hint="0.0.0.0 is every network of this machine. Any address but loopback needs a certificate."
          />
          <TextField label="Port" name="port" type="number" required defaultValue={setting.port} />
          <TextField label="Certificate" name="cert" defaultValue={setting.cert} hint="The whole path of a PEM file." />
          <TextField label="Key" name="key" defaultValue={setting.key} hint="The whole path of its unencrypted key." />
          {url && <p className="muted">Saving drops the team's connections. Members stay connected.</p>}
        </FormButton>
      </div>
    </>
  );
}
