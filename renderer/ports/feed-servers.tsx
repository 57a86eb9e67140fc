import type { ReactNode } from 'react';
import { SETUP_ROLES } from '../../app/features/gateways/common/vocabulary.ts';
import type { FeedServerView } from '../../app/features/gateways/feed-servers/feed-server.ts';
import type { LoginName } from '../../app/features/gateways/feed-servers/logins.ts';
import { FEED_SERVER_NAMES, type FeedServerName } from '../../app/features/gateways/feed-servers/vocabulary.ts';
import type { ResultOf } from '../../app/main/host/api.ts';
import { call } from '../api/client.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, Select, TextField } from '../kit/fields.tsx';
import { plural } from '../kit/format.ts';
import { Badge, type Tone } from '../kit/notice.tsx';
import { addressText, ListenFields, readListenFields } from './listen-fields.tsx';

type Overview = ResultOf<'gateways.overview'>;

const STATES: Readonly<Record<FeedServerView['state'], readonly [text: string, tone: Tone]>> = {
  off: ['Off', 'neutral'],
  waiting: ['Listening', 'info'],
  up: ['Connected', 'good'],
  down: ['Down', 'danger'],
};

const PURPOSES: Readonly<Record<FeedServerName, string>> = {
  gap: 'Sends lost PITCH messages again.',
  spin: 'Gives a late PITCH listener the whole book.',
  rli: 'Gives each RLI change with its CQS and UQDF code.',
};

interface FeedServersProps {
  readonly servers: Overview['feedServers'];
  readonly feed: Overview['feed'];
}

export function FeedServers({ servers: { gap, spin, rli, logins }, feed }: FeedServersProps): ReactNode {
  const noLogin = logins.length === 0 ? 'It needs a feed login.' : undefined;
  const lack = feed.sends ? noLogin : 'The PITCH feed is not being sent.';
  return (
    <>
      <Server name="gap" view={gap} lack={lack} />
      <Server name="spin" view={spin} lack={lack} />
      {(gap.enabled || spin.enabled || logins.length > 0) && <Logins logins={logins} />}
      <Server name="rli" view={rli} />
    </>
  );
}

interface ServerProps {
  readonly name: FeedServerName;
  readonly view: FeedServerView;
  /** What else must be set up before it is of use. */
  readonly lack?: string;
}

function Server({ name, view, lack }: ServerProps): ReactNode {
  const title = FEED_SERVER_NAMES[name];
  const [state, tone] = STATES[view.state];
  const facts = [addressText(view), name === 'gap' && `UDP ${view.udpPort}`, plural(view.connections, 'connection')];
  return (
    <section className="gateway" aria-label={title}>
      <h3>
        {title} <Badge tone={tone}>{state}</Badge>
      </h3>
      <FormButton
        label={`Set up ${name === 'rli' ? 'stream' : name}`}
        roles={SETUP_ROLES}
        title={title}
        wide
        submitLabel="Save"
        onSubmit={(values) =>
          call('gateways.setFeedServer', {
            ...readListenFields(values),
            server: name,
            enabled: values.checked('enabled'),
            udpPort: name === 'gap' ? Number(values.text('udpPort')) : undefined,
          })
        }
      >
        <p>
          {PURPOSES[name]} {view.connections > 0 && 'Saving ends its connections.'}
        </p>
        <Checkbox label="Take connections" name="enabled" defaultChecked={view.enabled || view.tcpPort === 0} />
        <ListenFields settings={view} />
        {name === 'gap' && (
          <TextField
            label="UDP port of the gap channel"
            name="udpPort"
            type="number"
            required
            defaultValue={view.udpPort}
            hint="Messages go again to this port, at the feed's address and unencrypted."
          />
        )}
      </FormButton>
      <p>{view.enabled ? facts.filter(Boolean).join(' · ') : PURPOSES[name]}</p>
      {view.enabled && (view.fault || lack) && <p>{[lack, view.fault].filter(Boolean).join(' ')}</p>}
    </section>
  );
}

const textOf = ({ username, subId }: LoginName): string => `${username} ${subId}`;

function Logins({ logins }: { readonly logins: readonly LoginName[] }): ReactNode {
  function remove(text: string): Promise<void> {
    const [username = '', subId = ''] = text.split(' ');
    return call('gateways.removeFeedLogin', { username, subId });
  }
  return (
    <section className="gateway" aria-label="Feed logins">
      <h3>Feed logins</h3>
      <div className="row">
        <FormButton
          label="Remove login"
          roles={SETUP_ROLES}
          disabled={logins.length === 0}
          title="Remove a feed login"
          submitLabel="Remove"
          onSubmit={({ text }) => remove(text('login'))}
        >
          <Select label="Login" name="login" choices={logins.map((login) => [textOf(login), textOf(login)])} />
          <p>Its connections end at once.</p>
        </FormButton>
        <FormButton
          label="Add login"
          roles={SETUP_ROLES}
          title="A login for the gap and spin servers"
          submitLabel="Save"
          onSubmit={({ text }) =>
            call('gateways.setFeedLogin', {
              username: text('username').trim(),
              subId: text('subId').trim(),
              password: text('password'),
            })
          }
        >
          <div className="columns">
            <TextField label="Username" name="username" required maxLength={4} />
            <TextField label="Session sub-ID" name="subId" required maxLength={4} />
          </div>
          <TextField
            label="Password"
            name="password"
            type="password"
            autoComplete="new-password"
            required
            hint="Up to 10 characters. A login that exists gets this password, and its connections end."
          />
        </FormButton>
      </div>
      <p>{logins.map(textOf).join(' · ') || 'Each listener needs one of its own.'}</p>
    </section>
  );
}
