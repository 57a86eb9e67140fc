import { readFileSync, statSync } from 'node:fs';
import { BlockList } from 'node:net';
import { isAbsolute } from 'node:path';
import { createSecureContext, type TlsOptions } from 'node:tls';
import { z } from 'zod';
import { refuseHeldFile } from '../../../runtime/held-files.ts';
import { messageOf, Refusal } from '../../../runtime/refusal.ts';

const MAX_PEM_BYTES = 1 << 20;

const isNetwork = (text: string): boolean => z.union([z.ipv4(), z.cidrv4()]).safeParse(text).success;

const pemFile = (what: string): z.ZodString =>
  z.string().max(1000).refine(isAbsolute, `Give the whole path of the ${what} file.`);

/** Who may connect to a TCP port, and how. With neither, anyone may, in the clear. */
export const accessSchema = z.object({
  allowed: z
    .array(z.string().refine(isNetwork, 'An allowed address is written as 10.1.2.3, or a network as 10.1.2.0/24.'))
    .max(100, 'A port takes at most 100 allowed addresses.')
    .optional(),
  /** Files, so that the key stays out of the records and their backups. */
  tls: z.object({ certificateFile: pemFile('certificate'), keyFile: pemFile('key') }).optional(),
});

export type Access = z.output<typeof accessSchema>;

/** An empty list allows every address. */
export function addressFilter(allowed: readonly string[]): (address: string | undefined) => boolean {
  const networks = new BlockList();
  for (const [address = '', bits = '32'] of allowed.map((each) => each.split('/')))
    networks.addSubnet(address, Number(bits));
  return (address) => allowed.length === 0 || (address !== undefined && networks.check(address));
}

export function tlsOptionsOf({ certificateFile, keyFile }: NonNullable<Access['tls']>): TlsOptions {
  const options = { cert: readPem(certificateFile), key: readPem(keyFile), minVersion: 'TLSv1.2' } as const;
  try {
    createSecureContext(options);
  } catch (error) {
    throw new Refusal(`TLS needs a PEM certificate and its own PEM key, with no passphrase (${messageOf(error)}).`);
  }
  return options;
}

/** Refuses settings that could not be listened with, before they are saved. */
export function checkAccess({ tls }: Access): void {
  if (tls) tlsOptionsOf(tls);
}

function readPem(path: string): Buffer {
  refuseHeldFile(path);
  try {
    const stats = statSync(path);
    // OpenSSL would take an empty file as no certificate at all.
    if (!stats.isFile() || stats.size === 0 || stats.size > MAX_PEM_BYTES) throw new Error('it is no PEM file');
    return readFileSync(path);
  } catch (error) {
    throw new Refusal(`Cannot read ${path} for TLS: ${messageOf(error)}.`);
  }
}
