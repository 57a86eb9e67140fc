// The import rules. Imports are read from the text: dependency-cruiser needs a compiler API that TypeScript 7 lacks.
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

test('nothing depends on a shell or on the renderer, but the other shells start the server', () => {
  expect(breaches(/^(?!app\/main\/cli\/)/, /^app\/main\/cli\//)).toEqual([]);
  expect(breaches(/^(?!app\/main\/desktop\/)/, /^app\/main\/desktop\//)).toEqual([]);
  expect(breaches(/^(?!app\/main\/(browser|cli|desktop)\/)/, /^app\/main\/browser\//)).toEqual([]);
  expect(breaches(/^(?!renderer\/)/, /^renderer\//)).toEqual([]);
});

test('the file formats know nothing of the store', () => {
  expect(breaches(/^app\/formats\//, /^app\/store\//)).toEqual([]);
});

const LAYERS = ['runtime', 'store', 'protocol', 'formats', 'venue', 'replay', 'features', 'main'];

test.each(LAYERS)('app/%s imports from no layer above it', (layer) => {
  const allowed = LAYERS.slice(0, LAYERS.indexOf(layer) + 1).join('|');
  expect(breaches(new RegExp(`^app/${layer}/`), new RegExp(`^app/(?!(${allowed})/)`))).toEqual([]);
});

test('every file under app/ is in a layer', () => {
  expect(
    files.map(({ file }) => file).filter((file) => /^app\//.test(file) && !LAYERS.includes(file.split('/')[1])),
  ).toEqual([]);
});

test("a feature uses another only through that feature's public.ts", () => {
  const featureOf = (path: string) => path.split('/')[2];
  const across = imports.filter(({ file, target }) => featureOf(file) !== featureOf(target));
  expect(breaches(/^app\/features\//, /^app\/features\/[^/]+\/(?!public\.ts$)/, across)).toEqual([]);
});

/** The imports between sibling folders that lie on a cycle. A folder's own files count as one more sibling, `.`. */
function cyclesOf(among: { file: string; target: string }[]): string[] {
  const edges = new Map<string, Set<string>>();
  for (const { file, target } of among) {
    const paths = [file, target].map((path) => [...path.split('/').slice(0, -1), '.']);
    const depth = paths[0].findIndex((folder, at) => folder !== paths[1][at]);
    if (depth < 0) continue;
    const [from, to] = paths.map((path) => path.slice(0, depth + 1).join('/'));
    edges.set(from, (edges.get(from) ?? new Set()).add(to));
  }
  const reaches = (start: string, end: string) => {
    const seen = new Set([start]);
    for (const folder of seen) for (const next of edges.get(folder) ?? []) seen.add(next);
    return seen.has(end);
  };
  return [...edges].flatMap(([from, tos]) => [...tos].filter((to) => reaches(to, from)).map((to) => `${from} → ${to}`));
}

test('a cycle is seen at any depth, and between a folder and its subfolder', () => {
  const cycles = (...pairs: string[][]) => cyclesOf(pairs.map(([file, target]) => ({ file, target })));
  expect(cycles(['a/x.ts', 'a/b/y.ts'], ['a/b/c/z.ts', 'a/w.ts'])).toEqual(['a/. → a/b', 'a/b → a/.']);
  expect(cycles(['a/b/x.ts', 'c/x.ts'], ['c/y.ts', 'd/x.ts'], ['d/y.ts', 'a/e/x.ts'])).toHaveLength(3);
  expect(cycles(['a/x.ts', 'a/b/y.ts'], ['a/b/y.ts', 'a/c/z.ts'], ['a/x.ts', 'a/w.ts'])).toEqual([]);
});

test('no folders import each other, even for types', () => {
  expect(cyclesOf(imports.filter(({ target }) => /^(engine|app|renderer)\//.test(target)))).toEqual([]);
});

test('only the pool starts threads', () => {
  expect(files.filter(({ text }) => text.includes('new Worker(')).map(({ file }) => file)).toEqual([]);
});

test("the renderer knows the API's types, and of code only prices, times, symbols and vocabularies", () => {
  const shared = String.raw`engine/(price|commands|rulebooks)\.ts|app/runtime/(time/instant|roles|screens)\.ts|app/protocol/symbology\.ts|.*/vocabulary\.ts`;
  expect(breaches(/^renderer\//, new RegExp(`^(?!${shared})(engine/|app/|node:)`), values)).toEqual([]);
  expect(breaches(new RegExp(`^(${shared})`), new RegExp(`^(?!${shared})`), values)).toEqual([]);
});
