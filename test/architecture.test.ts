import { globSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../app/runtime/paths.ts';

const files = globSync('{engine,app,renderer}/**/*.{ts,tsx,cts}', { cwd: packagePath() }).map((file) => ({
  file: file.replaceAll(sep, '/'),
  text: readFileSync(packagePath(file), 'utf8'),
}));

const IMPORT = /^(?:import|export)( type)? (?:[\w\s,*{}]+ from )?'([^']+)';|\b(?:import|require)\('([^']+)'\)/gm;

const imports = files.flatMap(({ file, text }) =>
  [...text.matchAll(IMPORT)].map(([, typeOnly, named, called]) => {
    const specifier = named ?? called;
    const target = specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : specifier;
    return { file, target, typeOnly: Boolean(typeOnly) };
  }),
);

const breaches = (from: RegExp, to: RegExp, among = imports) =>
  among
    .filter(({ file, target }) => from.test(file) && to.test(target))
    .map(({ file, target }) => `${file} → ${target}`);

const values = imports.filter(({ typeOnly }) => !typeOnly);

test('imports are found', () => {
  expect(breaches(/^app\/main\/desktop\//, /^electron$/)).not.toEqual([]);
  expect(breaches(/^renderer\//, /^app\/main\/host\/api/)).not.toEqual([]);
});

test('the engine depends on nothing', () => {
  expect(breaches(/^engine\//, /^(?!engine\/)/)).toEqual([]);
});

test('the engine has no clock, randomness, I/O or floating-point parsing', () => {
  const impure = /\b(Date|Temporal|performance|process|console|setTimeout|Math\.random|parseFloat|toFixed)[.(]/;
  expect(files.filter(({ file, text }) => file.startsWith('engine/') && impure.test(text))).toEqual([]);
});

test('only the desktop shell knows Electron', () => {
  expect(breaches(/^(?!app\/main\/desktop\/)/, /^electron$/)).toEqual([]);
});

test('nothing depends on a shell or on the renderer, but the command line starts browser mode', () => {
  expect(breaches(/^(?!app\/main\/cli\/)/, /^app\/main\/cli\//)).toEqual([]);
  expect(breaches(/^(?!app\/main\/desktop\/)/, /^app\/main\/desktop\//)).toEqual([]);
  expect(breaches(/^(?!app\/main\/(browser|cli)\/)/, /^app\/main\/browser\//)).toEqual([]);
  expect(breaches(/^(?!renderer\/)/, /^renderer\//)).toEqual([]);
});

test('the store and the file formats know nothing of the host', () => {
  expect(breaches(/^app\/store\//, /^app\/(?!store\/|runtime\/)/)).toEqual([]);
  expect(breaches(/^app\/formats\//, /^app\/(main|features|venue|store)\//)).toEqual([]);
});

test("the renderer knows the API's types, and of code only prices, times and vocabularies", () => {
  const shared = String.raw`engine/(price|commands|rulebooks)\.ts|app/runtime/(time/instant|roles|screens)\.ts|.*/(terms|vocabulary)\.ts`;
  expect(breaches(/^renderer\//, new RegExp(`^(?!${shared})(engine/|app/|node:)`), values)).toEqual([]);
  expect(breaches(new RegExp(`^(${shared})`), new RegExp(`^(?!${shared})`), values)).toEqual([]);
});
