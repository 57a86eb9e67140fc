/** What a peer may ask of a gateway. docs/protocols.md states each of these. */
export const LIMITS = {
  /** One FIX message, BOE message or quote line. */
  messageBytes: 16_384,
  /** Messages of any kind from one member connection. Past this it is dropped. */
  messagesPerSecond: 25_000,
  /** The highest rate of new orders and replaces that a port can be given. */
  ordersPerSecond: 20_000,
  /** Garbled FIX messages on one connection. */
  garbledMessages: 100,
  /** Output that a peer has not yet read. */
  queuedBytes: 8 * 1024 * 1024,
  /** FIX messages kept while an earlier one is awaited. Later ones come again with the resend. */
  heldMessages: 1000,
  /** Connections to one port that have not yet logged on. */
  waitingConnections: 8,
  logonTimeoutMs: 10_000,
  /** Connections to the quote socket. */
  quoteConnections: 8,
  /** Connections to the RLI stream. */
  rliConnections: 16,
  /** The feed's latest messages, which the gap server can send again. */
  recentMessages: 1_000_000,
  gapMessages: 100,
  /** Gap requests from one login. */
  gapRequests: { second: 320, minute: 1_500, day: 100_000 },
  /** How many of the latest advertised images can be asked for. */
  spinImages: 10,
  /** The time that a listener has to read a spin. */
  spinMs: 60_000,
} as const;
