import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { BlockList, isIP, isIPv6 } from 'node:net';
import { createSecureContext } from 'node:tls';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { Workspace } from '../host/workspace.ts';
import type { Endpoint } from './listener.ts';
import type { BrowserServer } from './server.ts';

export const DEFAULT_TEAM_HOST = '127.0.0.1';
export const DEFAULT_TEAM_PORT = 8470;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export interface TeamOptions {
  readonly host?: string;
  readonly port?: number;
  /** Paths of PEM files. */
  readonly cert?: string;
  readonly key?: string;
}

export interface TeamServer extends BrowserServer {
  /** The only address at which the first administrator can be made. There is none once that is done. */
  readonly setUpUrl: string | undefined;
}

/** Serves the real market at a fixed address, to operators who sign in from their own machines. */
export async function serveTeam(workspace: Workspace, options: TeamOptions): Promise<TeamServer> {
  const endpoint = teamEndpoint(options);
  if (workspace.startedInDemo) throw new Refusal('A console that was started in the demo cannot serve a team.');
  const { listen } = await import('./listener.ts');
  const { port, secretPath, close } = await listen(workspace, endpoint);
  const name = isIPv6(endpoint.name) ? `[${endpoint.name}]` : endpoint.name;
  const origin = `${endpoint.tls ? 'https' : 'http'}://${name}:${port}`;
  return { url: `${origin}/`, setUpUrl: workspace.isRunningLive ? undefined : origin + secretPath, close };
}

/** Checks the options and reads their files, with nothing opened. `name` is what operators should type. */
export function teamEndpoint(options: TeamOptions): Endpoint & { readonly name: string } {
  const { port = DEFAULT_TEAM_PORT, cert, key } = options;
  const host = (options.host ?? DEFAULT_TEAM_HOST).toLowerCase().replace(/^\[(.*)\]$/, '$1');
  if (host.trim() === '') throw new Refusal('Give --host an address or a name.');
  if (!cert !== !key) throw new Refusal('TLS needs both --cert and --key.');
  const isLocal = (name: string): boolean => isLoopback(host) && (name === host || name === 'localhost');
  if (!cert || !key) {
    if (isLoopback(host)) return { host, port, name: host, isPublic: true, answersTo: isLocal };
    throw new Refusal(`${host} is not a loopback address, so it needs TLS. Give --cert and --key.`);
  }
  const tls = { cert: readPem(cert), key: readPem(key) };
  const certificate = certificateOf(tls, `${cert} and ${key}`);
  const isCertified = (name: string): boolean =>
    (isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name)) !== undefined;
  const certified = /(?:DNS|IP Address):(\w[^,]*)/.exec(certificate.subjectAltName ?? '')?.[1];
  const name = isLoopback(host) || isCertified(host) ? host : (certified ?? host);
  return {
    host,
    port,
    tls,
    name,
    isPublic: true,
    answersTo: (asked) => asked === name || isLocal(asked) || isCertified(asked),
  };
}

function isLoopback(host: string): boolean {
  return host === 'localhost' || (isIP(host) !== 0 && LOOPBACK.check(host, isIPv6(host) ? 'ipv6' : 'ipv4'));
}

function readPem(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Refusal(`${path} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function certificateOf(tls: NonNullable<Endpoint['tls']>, files: string): X509Certificate {
  try {
    createSecureContext(tls);
    const certificate = new X509Certificate(tls.cert);
    if (!certificate.checkPrivateKey(createPrivateKey(tls.key))) throw new Error('the key is of another certificate');
    return certificate;
  } catch (error) {
    throw new Refusal(`${files} are not a PEM certificate and its unencrypted key: ${messageOf(error)}.`);
  }
}
