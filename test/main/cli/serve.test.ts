import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { worded } from '../../../app/main/records/sentences.ts';
import { writeCertificate } from '../../support/certificate.ts';
import { BIN, runCli } from '../../support/cli.ts';
import { startHost } from '../../support/host.ts';
import { firstMatch } from '../../support/process.ts';
import { connect } from '../../support/remote.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('serve prints its address, and the one for setting up, and stops cleanly', async () => {
  const dataDir = scratchFolder();
  const { cert, key, ca } = await writeCertificate(scratchFolder());
  const child = spawn(process.execPath, [
    BIN,
    'serve',
    '--data-dir',
    dataDir,
    '--port',
    '0',
    '--cert',
    cert,
    '--key',
    key,
  ]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const [url, setUpUrl] = await Promise.all([child.stdout, child.stderr].map((each) => firstMatch(each, /https:\S+/)));
  expect(url).toMatch(/^https:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await connect(setUpUrl, { ca })).call('system.status')).toMatchObject({ isFirstStart: true, dataDir });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('bad options are refused before a folder is made', () => {
  const dataDir = join(scratchFolder(), 'data');
  const { status, stderr } = runCli('serve', '--data-dir', dataDir, '--cert', 'cert.pem');
  expect([status, stderr, existsSync(dataDir)]).toEqual([2, 'rpi-console: TLS needs both --cert and --key.\n', false]);
});

test('the last administrator is recovered at the host, the trail says so, and the records still verify', async () => {
  const { dataDir, close } = await startHost();
  expect(runCli('recover', '--data-dir', dataDir).stderr).toContain('Another RPI Console is using');
  await close();
  expect(runCli('recover', 'desk', '--data-dir', dataDir).stderr).toContain(
    'one of the administrators: administrator.',
  );
  const [, passphrase] = /of administrator: (\S+)/.exec(runCli('recover', '--data-dir', dataDir).stdout);
  expect(runCli('verify', '--data-dir', dataDir)).toMatchObject({ status: 0 });

  const { host, context } = await startHost({ dataDir });
  const session = await host.call({ method: 'operators.signIn', input: { username: 'administrator', passphrase } });
  expect(await host.call({ method: 'system.status', session })).toMatchObject({ hold: 'new-passphrase' });
  expect(context.prover.faults).toEqual([]);
  expect(worded(context.audit.about('operator:administrator')[0]).sentence).toBe(
    "The console recovered administrator administrator from the host's command line, with no sign-in.",
  );
});
