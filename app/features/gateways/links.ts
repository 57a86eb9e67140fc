import type { Link } from '../../venue/feature.ts';
import type { PortState, PortView } from './ports/port.ts';
import type { QuoteStatus } from './quotes/quote-socket.ts';

interface Overview {
  readonly ports: readonly PortView[];
  readonly feed: { readonly sends: boolean; readonly captures: boolean; readonly nextSequence?: number };
  readonly quotes: QuoteStatus;
}

const STATES: Readonly<Record<PortState | QuoteStatus['state'], Link['state']>> = {
  'logged-on': 'up',
  live: 'up',
  listening: 'waiting',
  waiting: 'waiting',
  stale: 'down',
  failed: 'down',
  disabled: 'off',
  off: 'off',
};

/** The quote socket, the feed and every port, as Health lists them. */
export function linksOf({ ports, feed, quotes }: Overview, feedFault: string | undefined): Link[] {
  const lastQuote = quotes.lastQuoteAt && `Last quote at ${quotes.lastQuoteAt.slice(11, 19)}`;
  const feedState = feedFault !== undefined || feed.nextSequence === undefined ? 'down' : 'up';
  return [
    {
      kind: 'quotes',
      name: 'Away quotes',
      state: STATES[quotes.state],
      detail: quotes.state === 'failed' ? quotes.fault : lastQuote,
      received: quotes.taken + quotes.refused,
    },
    {
      kind: 'pitch',
      name: 'PITCH feed',
      state: feed.sends || feed.captures ? feedState : 'off',
      detail: feedFault,
      sent: (feed.nextSequence ?? 1) - 1,
    },
    ...ports.map(({ protocol, name, member, state, detail, nextIn, nextOut }) => ({
      kind: protocol,
      name,
      state: STATES[state],
      detail: detail ? `${member} · ${detail}` : member,
      received: nextIn - 1,
      sent: nextOut - 1,
    })),
  ];
}
