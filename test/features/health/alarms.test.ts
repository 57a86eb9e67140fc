import { readdirSync, readFileSync, statSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openLog } from '../../../app/runtime/log.ts';
import { IN_FOLDER } from '../../../app/store/layout.ts';
import { order, quote } from '../../support/commands.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { PATIENTLY, startVenue } from '../gateways/venue.ts';

const SETTINGS = { lowDiskMb: 1, longestStopDays: 10, metricsPort: null };
const actionsOn = ({ audit }, id) => audit.about(`alarm:${id}`).map(({ actor, action }) => `${actor} ${action}`);

test('an alarm outlasts its cause and a restart, until the first operator acknowledges it', async () => {
  const first = await startHost();
  const { banners } = first.context;
  banners.raise({ key: 'mild', tone: 'warning', text: 'No alarm.' });
  for (const text of ['Down.', 'Down again.']) {
    banners.raise({ key: 'link', tone: 'danger', text });
    banners.raise({ key: 'link', tone: 'danger', text: 'The same, in other words.' });
    banners.clear('link');
  }
  await first.close();

  const second = await startHost({ dataDir: first.dataDir, time: '2026-11-20T11:00:00-05:00' });
  expect(await second.as('read-only')('health.alarms')).toMatchObject([
    { id: 1, text: 'Down again.', count: 2, lasts: false, raisedAt: '2026-11-20T10:00:00.000-05:00' },
  ]);
  const acknowledge = (name) => second.as(name)('health.acknowledge', { ids: [1] });
  await expect(acknowledge('read-only')).rejects.toThrow(/Desk or Administrator/);
  expect(await Promise.all([acknowledge('desk'), acknowledge('administrator')])).toEqual([1, 0]);
  second.context.banners.alarm('link', 'Once more.');
  await second.close();

  const { as, context } = await startHost({ dataDir: first.dataDir });
  const [again, acknowledged] = await as('desk')('health.alarms');
  expect([again.id, again.acknowledged]).toEqual([2, undefined]);
  expect(acknowledged.acknowledged).toEqual({ by: 'desk', at: '2026-11-20T11:00:00.000-05:00' });
  expect(actionsOn(context, 1)).toEqual(['system alarm.raised', 'desk alarm.acknowledged']);
});

test('a failing store raises an alarm at once, which is recorded when the store works again', async () => {
  const { context, submit, as } = await startHost();
  context.db.exec("CREATE TRIGGER full BEFORE INSERT ON audit_trail BEGIN SELECT RAISE(ABORT, 'full'); END");
  context.db.pragma(`max_page_count = ${context.db.pragma('page_count', { simple: true })}`);
  await expect(submit(...Array.from({ length: 500 }, (_, n) => order(`${n}`, 'buy', '10.01')))).rejects.toThrow();
  await context.venue.transact(() => undefined);
  expect(await as('desk')('health.alarms')).toMatchObject([{ key: 'store', lasts: true }]);
  expect(actionsOn(context, 1)).toEqual([]);

  context.db.exec('PRAGMA max_page_count = 1000000; DROP TRIGGER full');
  await submit(quote('10.00', '10.05'));
  await expect.poll(() => actionsOn(context, 1)).toEqual(['system alarm.raised']);
});

test('a low disk and a deep queue raise alarms, and a flood of alarms is bounded', async () => {
  const { context, as } = await startHost();
  const keys = async () => (await as('desk')('health.alarms')).map(({ key }) => key);
  await as('administrator')('health.configure', { ...SETTINGS, lowDiskMb: 1e9 });
  await Promise.all(Array.from({ length: 10_000 }, () => context.venue.transact(() => undefined)));
  await expect.poll(keys, PATIENTLY).toEqual(['queue', 'disk']);
  for (let n = 0; n < 300; n++) context.banners.alarm(`key-${n}`, 'Text.');
  expect(await keys()).toHaveLength(201);
});

test('the overview and the metrics count commands, commits and links; metrics are off until turned on', async () => {
  const { admin, member, submit } = await startVenue();
  expect(await admin('health.overview')).toMatchObject({ isServingMetrics: false, settings: { metricsPort: null } });
  await member('ACME');
  await admin('health.configure', { ...SETTINGS, metricsPort: 0 });
  await submit(quote('10.00', '10.05'), quote('10.01', '10.05'));
  await expect
    .poll(async () => (await admin('health.overview')).links, PATIENTLY)
    .toMatchObject([{ state: 'off' }, { state: 'off' }, { name: 'ACME-1', state: 'up', received: 1, sent: 1 }]);
  const { samples, settings, diskFreeBytes } = await admin('health.overview');
  const busy = samples.find(({ commands }) => commands > 0);
  expect(busy.acknowledgement.longest).toBeGreaterThanOrEqual(busy.commit.median);
  expect(Math.min(busy.commit.median, diskFreeBytes)).toBeGreaterThan(0);

  const url = `http://127.0.0.1:${settings.metricsPort}/metrics`;
  expect((await (await fetch(url)).text()).split('\n')).toEqual(
    expect.arrayContaining([
      'rpi_commands_total 2',
      'rpi_commit_seconds_count 1',
      'rpi_open_alarms 0',
      'rpi_link_up{kind="fix",name="ACME-1"} 1',
    ]),
  );
  const underAnotherName = new Promise((resolve) => get(url, { headers: { host: 'other.invalid' } }, resolve));
  expect(await underAnotherName).toMatchObject({ statusCode: 403 });
  await admin('health.configure', SETTINGS);
  await expect(fetch(url)).rejects.toThrow();
});

test('the log is JSON Lines, and says who called what without a secret', async () => {
  const { addPort, close, dataDir } = await startVenue();
  await addPort('ACME', {}, { password: 'hush-hush' });
  await close();
  const text = readFileSync(join(dataDir, IN_FOLDER.log), 'utf8');
  const lines = text.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line)).filter(({ msg }) => msg !== 'link.changed')).toMatchObject([
    { level: 'info', msg: 'console.started' },
    { msg: 'call.done', method: 'gateways.createPort', operator: 'administrator' },
    { msg: 'console.stopped' },
  ]);
  expect(text).not.toContain('hush');
});

test('the log keeps a bounded number of bounded files, and counts what it drops', async () => {
  const folder = scratchFolder();
  const { log, close } = openLog(join(folder, 'log'), { fileBytes: 2_000, files: 3 });
  for (let n = 0; n < 100; n++) {
    log.info({ n, port: { password: 'hush' } }, 'line');
    await close();
  }
  for (let n = 0; n < 100; n++) log.info('burst');
  await close();
  expect(readdirSync(folder)).toEqual(['log', 'log.1', 'log.2']);
  for (const name of readdirSync(folder)) expect(statSync(join(folder, name)).size).toBeLessThanOrEqual(2_000);
  expect(readFileSync(join(folder, 'log'), 'utf8')).toMatch(/"dropped":9\d/);
  expect(readFileSync(join(folder, 'log.1'), 'utf8')).toContain('"password":"[Redacted]"');
});
