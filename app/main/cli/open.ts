import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { isExport, MANIFEST } from '../../formats/parquet/is-export.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { resolveDataDir } from '../host/data-folder.ts';
import type { Launch } from '../host/launch.ts';
import { hasDisplay, runDesktop } from './desktop.ts';
import { type FolderOptions, withFolderOptions } from './folder.ts';
import { warn } from './output.ts';
import { parsePort, serveUntilStopped } from './serving.ts';

interface OpenOptions extends FolderOptions {
  readonly quotes?: string;
  readonly browser?: boolean;
  readonly fetchElectron?: boolean;
  readonly port?: number;
  readonly open: boolean;
}

export function register(program: Command): void {
  withFolderOptions(program.command('open'))
    .description('open the console (the default command)')
    .argument('[files...]', 'files to investigate')
    .option('--quotes <file>', "take the demo's away quotes from a market-data file")
    .option('--browser', 'serve the console to a browser on this machine, without Electron')
    .option('--fetch-electron', "try again to download Electron's binary, after that has failed")
    .option('--port <port>', 'the port for browser mode (default: any free one)', parsePort)
    .option('--no-open', 'in browser mode, only print the address')
    .action(async (files: string[], options: OpenOptions) => {
      if (options.quotes && !options.demo) throw new Refusal('--quotes feeds the demo market. Add --demo.');
      const launch: Launch = {
        dataDir: resolveDataDir(options.dataDir),
        demo: options.demo ?? false,
        quotesFile: options.quotes && existingFile(options.quotes),
        files: files.map(existingFile),
      };
      if (!options.browser) {
        const obstacle = await runDesktop(launch, options.fetchElectron);
        if (!obstacle) return;
        warn(`${obstacle} The console runs in browser mode.`);
      }
      await runInBrowser(launch, options);
    });
}

async function runInBrowser(launch: Launch, { port = 0, open }: OpenOptions): Promise<void> {
  const { serveBrowser } = await import('../browser/server.ts');
  await serveUntilStopped(
    launch,
    (workspace) => serveBrowser(workspace, port),
    async ({ url }) => {
      if (open && hasDisplay()) await showInBrowser(url);
    },
  );
}

async function showInBrowser(url: string): Promise<void> {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
  const opener = spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true });
  opener.unref();
  await once(opener, 'spawn').catch(() => warn('No browser could be started. Open that address yourself.'));
}

function existingFile(path: string): string {
  if (isExport(path) && statSync(path).isDirectory()) return existingFile(join(path, MANIFEST));
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Refusal(`There is no file at ${path}.`);
  return resolve(path);
}
