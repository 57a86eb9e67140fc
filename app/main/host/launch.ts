import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { resolveDataDir } from './data-folder.ts';
import type { Workspace } from './workspace.ts';

/** What a person asked for when they started the console, in either shell. Paths are absolute. */
export interface Launch {
  readonly dataDir: string;
  readonly demo: boolean;
  readonly quotesFile: string | undefined;
  readonly files: readonly string[];
}

export async function openWorkspace({ dataDir, demo, quotesFile, files }: Launch): Promise<Workspace> {
  // Loaded late: `--help`, and the process that only starts Electron, need none of it.
  const { Workspace } = await import('./workspace.ts');
  const workspace = await Workspace.open({ dataDir, mode: demo ? 'demo' : 'live', demo: { quotesFile } });
  workspace.requestFiles(files);
  return workspace;
}

export function launchArguments({ dataDir, demo, quotesFile, files }: Launch): string[] {
  return [
    `--data-dir=${dataDir}`,
    ...(demo ? ['--demo'] : []),
    ...(quotesFile ? [`--quotes=${quotesFile}`] : []),
    ...files,
  ];
}

/** Lenient, because Chromium and the operating system add switches of their own to a desktop program's. */
export function parseLaunch(args: readonly string[]): Launch {
  const { values, positionals } = parseArgs({
    args,
    strict: false,
    options: { 'data-dir': { type: 'string' }, quotes: { type: 'string' }, demo: { type: 'boolean' } },
  });
  const pathOf = (value: unknown): string | undefined => (typeof value === 'string' ? resolve(value) : undefined);
  return {
    dataDir: resolveDataDir(pathOf(values['data-dir'])),
    demo: values.demo === true,
    quotesFile: pathOf(values.quotes),
    files: positionals.map((file) => resolve(file)),
  };
}
