import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { DetectedFile } from '../input/detected-file.ts';
import { InputFile } from '../input/file.ts';
import { gridsOf } from '../tables/grids.ts';
import type { Table } from '../tables/table.ts';
import { readBook, readMessages, readPair } from './lobster.ts';
import { findBook, findMessages } from './lobster-layout.ts';

/** One of LOBSTER's two files. */
export interface LobsterHalf {
  readonly half: 'message' | 'orderbook';
  readonly table: Table;
}

/** Pairs each file with its other half: one that was opened too, or else the one that lies beside it. */
export async function pairLobster(halves: readonly LobsterHalf[]): Promise<DetectedFile[]> {
  const waiting = [...halves];
  const sources: DetectedFile[] = [];
  for (let one = waiting.shift(); one; one = waiting.shift()) {
    const { half, table } = one;
    const paths = otherPaths(one);
    const others = waiting.filter((other) => other.half !== half);
    const opened = others.find((other) => halves.length === 2 || paths.includes(resolve(other.table.file.name)));
    if (opened) waiting.splice(waiting.indexOf(opened), 1);
    const other = opened?.table ?? (await beside(one, paths));
    const { file } = table;
    if (other) {
      const [messages, book] = half === 'message' ? [table, other] : [other, table];
      sources.push({ file, format: 'lobster', companion: other.file, read: () => readPair(messages, book) });
    } else if (half === 'message') {
      file.doubt(undefined, 'no orderbook file lies beside it. Its trades are all there, but its book may be partial.');
      sources.push({ file, format: 'lobster', read: () => readMessages(table) });
    } else {
      file.warn(undefined, 'no message file lies beside it, so it has no times and no trades.');
      sources.push({ file, format: 'lobster', read: () => readBook(table) });
    }
  }
  return sources;
}

function otherPaths({ half, table: { file } }: LobsterHalf): string[] {
  const name = basename(file.name);
  const other = name.replace(half, half === 'message' ? 'orderbook' : 'message');
  if (other === name) return [];
  const plain = other.replace(/\.gz$/, '');
  return [other, plain, `${plain}.gz`].map((each) => resolve(join(dirname(file.name), each)));
}

async function beside({ half, table }: LobsterHalf, paths: readonly string[]): Promise<Table | undefined> {
  const path = paths.find(existsSync);
  if (path === undefined) return undefined;
  const file = await InputFile.open(path, table.file.options);
  return (half === 'message' ? findBook : findMessages)(file, await gridsOf(file));
}
