import { existsSync, globSync, readFileSync } from 'node:fs';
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
  expect(config.electronFuses.enableCookieEncryption).toBe(false);
  expect(read('app', 'main', 'desktop', 'main.ts')).toContain(`APP_ID = '${config.appId}'`);
});

const manifest = JSON.parse(read('package.json'));
const source = globSync('{app,engine}/**/*.{ts,cts}', { cwd: packagePath() }).map((file) => read(file));
const namesIn = (pattern: RegExp) => [
  ...new Set(source.flatMap((text) => [...text.matchAll(pattern)].map(([, it]) => it))),
];

test('every package that the product loads is installed with it', () => {
  const loaded = namesIn(
    /(?:^(?:import|export) (?!type )(?:[^;']+ from )?|\bimport\(|\)\.resolve\()['`]((?:@[\w-]+\/)?[\w-]+)['`/]/gm,
  );
  expect(loaded).toEqual(expect.arrayContaining(['zod', 'dejavu-fonts-ttf']));
  const installed = { ...manifest.dependencies, ...manifest.optionalDependencies };
  expect(loaded.filter((name) => !installed[name])).toEqual([]);
});

test('every folder that the product reads is in the package and in the installer', () => {
  const folders = namesIn(/packagePath\('([\w-]+)'/g);
  expect(folders).toContain('migrations');
  expect(manifest.files).toEqual(expect.arrayContaining(folders));
  // Only the command line points to the manual.
  expect(config.files).toEqual(expect.arrayContaining(folders.filter((it) => it !== 'docs').map((it) => `${it}/**`)));
});

test('the lock file ties no package to a registry', () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([]);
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
