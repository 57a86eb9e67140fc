import type { Command } from 'commander';
import { DEFAULT_TEAM_HOST, DEFAULT_TEAM_PORT, serveTeam, type TeamOptions, teamEndpoint } from '../browser/team.ts';
import { resolveDataDir } from '../host/data-folder.ts';
import { type FolderOptions, withDataDirOption } from './folder.ts';
import { warn } from './output.ts';
import { parsePort, serveUntilStopped } from './serving.ts';

export function register(program: Command): void {
  withDataDirOption(program.command('serve'))
    .description('run the console with no window, for operators who sign in from their own machines')
    .option('--host <address>', 'where to listen; any address but loopback needs TLS', DEFAULT_TEAM_HOST)
    .option('--port <port>', 'the port', parsePort, DEFAULT_TEAM_PORT)
    .option('--cert <file>', 'the TLS certificate and its chain, as PEM')
    .option('--key <file>', "the certificate's private key, as PEM")
    .action(async (options: TeamOptions & FolderOptions) => {
      // So that bad options are refused before a folder is made or a member's port opens.
      teamEndpoint(options);
      await serveUntilStopped(
        { dataDir: resolveDataDir(options.dataDir), demo: false, quotesFile: undefined, files: [] },
        (workspace) => serveTeam(workspace, options),
        ({ setUpUrl }) => setUpUrl && warn(`There is no administrator yet. Make the first at ${setUpUrl}`),
      );
    });
}
