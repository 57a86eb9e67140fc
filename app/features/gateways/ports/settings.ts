import { z } from 'zod';
import { LIMITS } from '../../../protocol/limits.ts';
import {
  DEFAULT_ORDERS_PER_SECOND,
  isDropCopy,
  LOOPBACK,
  PORT_KINDS,
  PROTOCOLS,
  type Protocol,
} from '../common/vocabulary.ts';
import { accessSchema } from '../session/access.ts';

export const ascii = (what: string, most: number): z.ZodString =>
  z
    .string()
    .regex(new RegExp(`^[!-{}~]{1,${most}}$`), `${what} is 1 to ${most} ASCII characters, with no space or bar.`);

export const wholeNumber = (what: string, least: number, most: number): z.ZodInt => {
  const error = `${what} is a whole number from ${least} to ${most}.`;
  return z.int(error).min(least, error).max(most, error);
};

const address = z.ipv4('An address is written as four numbers, such as 127.0.0.1.').default(LOOPBACK);

/** 0 lets the system choose, once: the choice is kept. */
const tcpPort = wholeNumber('A TCP port', 0, 65_535).default(0);

export const listeningSchema = accessSchema.extend({ address, tcpPort });

/** All but `kind` can be changed once the port exists. */
export const portSettingsSchema = listeningSchema.extend({
  kind: z.enum(PORT_KINDS).default('orders'),
  /** FIX's SenderCompID, or BOE's username. */
  senderId: ascii('A sender', 32),
  /** FIX's SenderSubID, or BOE's session sub-ID. */
  senderSubId: ascii('A sub-ID', 32).optional(),
  targetId: ascii('TargetCompID', 32).default('BYXX'),
  targetSubId: ascii('TargetSubID', 32).optional(),
  retailType: z.literal([1, 2]).optional(),
  attributesRetail: z.boolean().default(false),
  cancelOnDisconnect: z.boolean().default(false),
  sendsBreaks: z.boolean().default(true),
  ordersPerSecond: wholeNumber('The order rate', 1, LIMITS.ordersPerSecond).default(DEFAULT_ORDERS_PER_SECOND),
});

export const passwordSchema = ascii('A password', 64);

export const newPortSchema = z.object({
  name: z.string().regex(/^[\w.-]{1,24}$/, 'A name is 1 to 24 letters, digits, points, dashes or underscores.'),
  member: z
    .string()
    .toUpperCase()
    .regex(/^[A-Z0-9]{1,8}$/, 'A member is named by its MPID, such as ACME.'),
  protocol: z.enum(PROTOCOLS),
  settings: portSettingsSchema,
  password: passwordSchema.optional(),
});

export const feedSettingsSchema = z.object({
  sends: z.boolean(),
  address,
  udpPort: wholeNumber('A UDP port', 1, 65_535).default(30_001),
  captures: z.boolean(),
});

export const quoteSettingsSchema = listeningSchema.extend({
  enabled: z.boolean(),
  staleSeconds: wholeNumber('The stale limit', 1, 3600).default(10),
});

export type PortSettings = z.output<typeof portSettingsSchema>;
export type FeedSettings = z.output<typeof feedSettingsSchema>;
export type QuoteSettings = z.output<typeof quoteSettingsSchema>;

/** Why BOE's fixed-width fields, the port's kind or the attribution rule forbid these settings, if they do. */
export function faultOf(protocol: Protocol, settings: PortSettings, password: string | undefined): string | undefined {
  if (settings.attributesRetail && !settings.retailType)
    return 'Only a Retail Order Port can attribute all its Retail Orders.';
  if (settings.kind !== 'orders' && (settings.retailType || settings.cancelOnDisconnect))
    return 'Only an order entry port can be a Retail Order Port or cancel on disconnect.';
  if (protocol === 'fix') return undefined;
  if (isDropCopy(settings.kind)) return 'A drop copy port speaks FIX, for BOE orders too.';
  if (settings.senderId.length > 4 || !settings.senderSubId || settings.senderSubId.length > 4) {
    return 'A BOE port needs a username and a session sub-ID of at most 4 characters each.';
  }
  return password && password.length > 10 ? 'A BOE password is at most 10 characters.' : undefined;
}
