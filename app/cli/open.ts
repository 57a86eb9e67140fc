import type { Command } from 'commander';
import { serveBrowser } from '../browser/server.ts';
import { resolveDataDir } from '../host/data-folder.ts';
import { Workspace } from '../host/workspace.ts';

export function register(program: Command): void {
  program
    .command('open')
    .option('--demo')
    .option('--quotes <file>')
    .option('--data-dir <d>')
    .option('--browser')
    .option('--no-open')
    .option('--port <p>')
    .argument('[files...]')
    .action(async (files, o) => {
      const workspace = await Workspace.open({
        dataDir: resolveDataDir(o.dataDir),
        mode: o.demo ? 'demo' : 'live',
        demo: { quotesFile: o.quotes },
      });
      workspace.requestFiles(files);
      console.log((await serveBrowser(workspace, Number(o.port ?? 0))).url);
    });
}
