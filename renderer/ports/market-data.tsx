import type { ReactNode } from 'react';
import { SETUP_ROLES } from '../../app/features/gateways/common/vocabulary.ts';
import type { ResultOf } from '../../app/main/host/api.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { Button } from '../kit/button.tsx';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, TextField } from '../kit/fields.tsx';
import { formatCount, plural, timeOfDay } from '../kit/format.ts';
import { Badge, type Tone } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { FeedServers } from './feed-servers.tsx';
import { addressText, ListenFields, readListenFields } from './listen-fields.tsx';

type Overview = ResultOf<'gateways.overview'>;

const QUOTE_STATES: Readonly<Record<Overview['quotes']['state'], readonly [text: string, tone: Tone]>> = {
  off: ['Off', 'neutral'],
  waiting: ['Waiting', 'info'],
  live: ['Live', 'good'],
  stale: ['Dead', 'danger'],
  failed: ['Down', 'danger'],
};

export function MarketData({ overview }: { readonly overview: Overview | undefined }): ReactNode {
  return (
    <Panel title="Market data" padded>
      {overview && <Quotes quotes={overview.quotes} />}
      {overview && <Feed feed={overview.feed} />}
      {overview && <FeedServers servers={overview.feedServers} feed={overview.feed} />}
    </Panel>
  );
}

function Quotes({ quotes }: Pick<Overview, 'quotes'>): ReactNode {
  const [state, tone] = QUOTE_STATES[quotes.state];
  return (
    <section className="gateway" aria-label="Away quotes">
      <h3>
        Away quotes <Badge tone={tone}>{state}</Badge>
      </h3>
      <FormButton
        label="Set up quotes"
        roles={SETUP_ROLES}
        title="The quote socket"
        submitLabel="Save"
        onSubmit={(values) =>
          call('gateways.setQuotes', {
            ...readListenFields(values),
            enabled: values.checked('enabled'),
            staleSeconds: Number(values.text('stale')),
            token: values.checked('dropsToken') ? null : values.optional('token'),
          })
        }
      >
        <p>
          It takes a quote, or a symbol's halt, bands or short-sale test, on each line:{' '}
          <code>{'{"type":"quote","symbol":"XYZ","bid":"10.00","ask":"10.05"}'}</code>
        </p>
        <Checkbox label="Take quotes" name="enabled" defaultChecked={quotes.enabled || quotes.tcpPort === 0} />
        <ListenFields settings={quotes} />
        <TextField
          label="A source is dead after this many silent seconds"
          name="stale"
          type="number"
          required
          defaultValue={quotes.staleSeconds}
        />
        <TextField
          label="Token"
          name="token"
          type="password"
          hint={`At least 16 characters, which each source must send first. Blank ${quotes.needsToken ? 'keeps the one that is set' : 'asks for none'}.`}
        />
        {quotes.needsToken && <Checkbox label="Stop asking for one" name="dropsToken" />}
      </FormButton>
      <p>
        {quotes.enabled
          ? `${addressText(quotes)} · ${plural(quotes.connections, 'connection')} · ${plural(quotes.taken, 'quote')}`
          : 'Set it up to take live quotes from a local socket.'}
        {quotes.lastQuoteAt && `, the last at ${timeOfDay(quotes.lastQuoteAt, 'seconds')}`}
      </p>
      {quotes.fault && (
        <p>
          {quotes.refused > 0 && `${plural(quotes.refused, 'line')} refused. `}
          {quotes.fault}
        </p>
      )}
    </section>
  );
}

function Feed({ feed }: Pick<Overview, 'feed'>): ReactNode {
  const isOn = feed.sends || feed.captures;
  const facts = [
    feed.sends && `UDP to ${feed.address}:${feed.udpPort}`,
    feed.capturePath && 'Capturing',
    `next sequence ${formatCount(feed.nextSequence)}`,
  ];
  return (
    <section className="gateway" aria-label="PITCH feed">
      <h3>
        PITCH feed <Badge tone={isOn ? 'good' : 'neutral'}>{isOn ? 'On' : 'Off'}</Badge>
      </h3>
      <div className="row">
        {feed.capturePath && (
          <Button onPress={async () => saveFile(await call('gateways.capture'))}>Save capture</Button>
        )}
        <FormButton
          label="Set up feed"
          roles={SETUP_ROLES}
          title="The PITCH feed"
          submitLabel="Save"
          onSubmit={({ text, checked }) =>
            call('gateways.setFeed', {
              sends: checked('sends'),
              address: text('address').trim(),
              udpPort: Number(text('udpPort')),
              captures: checked('captures'),
            })
          }
        >
          <Checkbox label="Send it over UDP" name="sends" defaultChecked={feed.sends} />
          <div className="columns">
            <TextField
              label="Address"
              name="address"
              required
              defaultValue={feed.address}
              hint="Unicast or multicast."
            />
            <TextField label="UDP port" name="udpPort" type="number" required defaultValue={feed.udpPort} />
          </div>
          <Checkbox label="Write it to a pcap file in the data folder" name="captures" defaultChecked={feed.captures} />
          <p>Saving sends the whole displayed book again.</p>
        </FormButton>
      </div>
      <p>{isOn ? facts.filter(Boolean).join(' · ') : 'Set it up to publish the displayed book and the RLI.'}</p>
    </section>
  );
}
