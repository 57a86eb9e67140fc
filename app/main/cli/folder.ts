import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { Refusal } from '../../runtime/refusal.ts';
import { databasePath } from '../../store/database.ts';
import { demoFolder, resolveDataDir } from '../host/data-folder.ts';

export interface FolderOptions {
  readonly dataDir?: string;
  readonly demo?: boolean;
}

export function withDataDirOption(command: Command): Command {
  return command.option('--data-dir <folder>', `the data folder (default: ${resolveDataDir()})`);
}

export function withFolderOptions(command: Command): Command {
  return withDataDirOption(command).option('--demo', 'the demo market, which is kept apart inside the data folder');
}

export function folderOf({ dataDir, demo }: FolderOptions): string {
  return demo ? demoFolder(resolveDataDir(dataDir)) : resolveDataDir(dataDir);
}

export function existingDatabaseOf(options: FolderOptions): string {
  const path = databasePath(folderOf(options));
  if (existsSync(path)) return path;
  const hasDemo = existsSync(databasePath(folderOf({ ...options, demo: true })));
  const advice = hasDemo ? 'It has a demo market: add --demo for that.' : 'Name the data folder with --data-dir.';
  throw new Refusal(`${folderOf(options)} holds no records. ${advice}`);
}
