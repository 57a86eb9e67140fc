export const FEED_SERVERS = ['gap', 'spin', 'rli'] as const;

export type FeedServerName = (typeof FEED_SERVERS)[number];

export const FEED_SERVER_NAMES: Readonly<Record<FeedServerName, string>> = {
  gap: 'Gap server',
  spin: 'Spin server',
  rli: 'RLI stream',
};
