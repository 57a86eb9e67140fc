import { existsSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { launchArguments, parseLaunch } from '../../../app/main/host/launch.ts';
import { packagePath } from '../../../app/runtime/paths.ts';

const read = (...path: string[]) => readFileSync(packagePath(...path), 'utf8');
const config = parse(read('electron-builder.yml'));

test("electron-builder's own schema takes the configuration, and would notice a misspelt key", () => {
  const schema = JSON.parse(read('node_modules', 'app-builder-lib', 'scheme.json'));
  const validate = new Ajv({ strict: false }).compile(schema);
  validate(config);
  expect(validate.errors).toBeNull();
  expect(validate({ ...config, electronFuses: { runAsNoed: false } })).toBe(false);
});

test('the package has its icon, its native module outside the archive, and no way to run as Node', () => {
  expect(existsSync(packagePath(config.icon))).toBe(true);
  expect(config.asarUnpack).toContainEqual(expect.stringContaining('better-sqlite3'));
  expect(config.electronFuses).toMatchObject({ runAsNode: false, enableNodeCliInspectArguments: false });
});

test('the workflow launches a package on each system', () => {
  const { strategy, steps } = parse(read('.github', 'workflows', 'desktop.yml')).jobs['build-and-launch'];
  expect(strategy.matrix.include.map(({ os }) => os)).toEqual(['ubuntu-latest', 'windows-latest', 'macos-latest']);
  expect(steps).toContainEqual(expect.objectContaining({ run: expect.stringContaining('desktop.spec') }));
});

test("what the command line passes to Electron comes back the same, among Chromium's switches", () => {
  const launch = {
    dataDir: packagePath('my data'),
    demo: true,
    quotesFile: packagePath('q.csv'),
    files: [packagePath('a b.log')],
  };
  expect(parseLaunch(['--no-sandbox', ...launchArguments(launch), '--remote-debugging-port=0'])).toEqual(launch);
});
