import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { serveBrowser } from '../../../app/main/browser/server.ts';
import { Workspace } from '../../../app/main/host/workspace.ts';
import { addOperators } from '../../support/driver.ts';
import { connect } from '../../support/remote.ts';
import { scratchFolder } from '../../support/scratch.ts';

async function serve() {
  const workspace = await Workspace.open({ dataDir: scratchFolder(), mode: 'live', demo: { still: true } });
  const server = await serveBrowser(workspace, 0);
  onTestFinished(() => server.close().then(() => workspace.close()));
  await addOperators(workspace.host);
  return { workspace, url: server.url, session: workspace.host.context.sessions.open('desk') };
}

async function statusOf(url: string, options = {}) {
  const [response] = await once(request(url, options).end(), 'response');
  response.resume();
  return response.statusCode;
}

test('the page needs the secret, our host and our origin', async () => {
  const { url } = await serve();
  const { origin, pathname, port } = new URL(url);
  expect(origin).toBe(`http://127.0.0.1:${port}`);
  expect([
    await statusOf(url),
    await statusOf(url, { headers: { origin } }),
    await statusOf(origin),
    await statusOf(`${origin}/${'A'.repeat(pathname.length - 2)}/`),
    await statusOf(url, { headers: { host: `rebound.example:${port}` } }),
    await statusOf(url, { headers: { origin: 'http://other.example' } }),
    await statusOf(url, { path: `${pathname}assets/../../../package.json` }),
  ]).toEqual([200, 200, 403, 403, 403, 403, 404]);
});

test('the page allows no inline script, and has a new nonce each time', async () => {
  const { url } = await serve();
  const policyOf = async () => (await fetch(url)).headers.get('content-security-policy');
  expect(await policyOf()).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self' 'nonce-[^']+';/);
  expect(await policyOf()).not.toBe(await policyOf());
});

test('the socket turns away another origin, and a garbled call harms no other page', async () => {
  const { url } = await serve();
  const [error] = await once(new WebSocket(`${url}calls`, { origin: 'http://other.example' }), 'error');
  expect(error.message).toContain('403');
  const [good, bad] = [await connect(url), await connect(url)];
  bad.socket.send('{');
  expect((await once(bad.socket, 'close'))[0]).toBe(1007);
  expect(await good.call('system.status')).toMatchObject({ mode: 'live', operator: null });
});

test('a file goes up only after sign-in, and comes down once, as an attachment', async () => {
  const { url, session } = await serve();
  const put = async (token: string) => {
    const options = { method: 'PUT', body: '<script>', headers: { authorization: `Bearer ${token}` } };
    return (await fetch(`${url}files/${encodeURIComponent('../né.html')}`, options)).json();
  };
  expect(await put('made-up')).toMatchObject({ failure: { kind: 'signed-out' } });
  const { result: file } = await put(session);
  const download = await fetch(`${url}files/${file.token}`);
  expect(download.headers.get('content-disposition')).toBe("attachment; filename*=UTF-8''.._n%C3%A9.html");
  expect(await download.text()).toBe('<script>');
  await expect.poll(() => statusOf(`${url}files/${file.token}`)).toBe(400);
});

test('a port in use is named', async () => {
  const { workspace, url } = await serve();
  await expect(serveBrowser(workspace, Number(new URL(url).port))).rejects.toThrow(/is in use/);
});
