export const PROTOCOLS = ['fix', 'boe2', 'boe3'] as const;

export type Protocol = (typeof PROTOCOLS)[number];

export const PROTOCOL_NAMES: Readonly<Record<Protocol, string>> = { fix: 'FIX 4.2', boe2: 'BOE v2', boe3: 'BOE v3' };

export const PORT_KINDS = ['orders', 'purge', 'drop-fills', 'drop-orders'] as const;

export type PortKind = (typeof PORT_KINDS)[number];

export const PORT_KIND_NAMES: Readonly<Record<PortKind, string>> = {
  orders: 'Order entry',
  purge: 'Purge',
  'drop-fills': 'Drop: fills',
  'drop-orders': 'Drop: orders',
};

export function isDropCopy(kind: PortKind): boolean {
  return kind === 'drop-fills' || kind === 'drop-orders';
}

/** `ignored` is a message that was received and not acted on; a `note` is the gateway's own remark. */
export type Direction = 'in' | 'out' | 'ignored' | 'note';

/** What an exported FIX log holds besides the messages: every other command, all but the quotes, or nothing. */
export const LOG_CONTENTS = ['whole-day', 'without-quotes', 'messages'] as const;

export type LogContents = (typeof LOG_CONTENTS)[number];

export const LOOPBACK = '127.0.0.1';

export const DEFAULT_ORDERS_PER_SECOND = 5000;

/** Who decides what listens where, and who may act on a session during the day. */
export const SETUP_ROLES = ['administrator'] as const;
export const SESSION_ROLES = ['desk', 'administrator'] as const;
