import { useEffect, useEffectEvent } from 'react';
import type { FileRequest } from '../../app/main/host/bridge.ts';
import type { FileHandle } from '../../app/runtime/files.ts';
import { bridge, session, unwrap } from './client.ts';
import { createStore, useStore } from './store.ts';

/** Asks the person for files. The list is empty if they cancel. */
export async function pickFiles(request: FileRequest): Promise<FileHandle[]> {
  const files = unwrap<FileHandle[]>(await bridge.pickFiles(session.get(), request));
  const { maxBytes = Number.POSITIVE_INFINITY } = request;
  const large = files.find(({ size }) => size > maxBytes);
  if (large) throw new Error(`${large.name} is larger than the limit of ${formatBytes(maxBytes)}.`);
  return files;
}

export function adoptFiles(files: readonly File[]): Promise<FileHandle[]> {
  return Promise.all(files.map(async (file) => unwrap<FileHandle>(await bridge.adoptFile(session.get(), file))));
}

/** Hands the person a file that a method made: a save dialog on the desktop, a download in a browser. */
export async function saveFile(file: FileHandle): Promise<void> {
  unwrap(await bridge.saveFile(session.get(), file));
}

/** Files that came by drop, menu or command line, until the Investigate screen takes them. */
export const openedFiles = createStore<readonly FileHandle[]>([]);

export function useOpenedFiles(open: (files: readonly FileHandle[]) => void): void {
  const files = useStore(openedFiles);
  const take = useEffectEvent(open);
  useEffect(() => {
    if (files.length === 0 || openedFiles.get() !== files) return;
    openedFiles.set([]);
    take(files);
  }, [files]);
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['bytes', 'KB', 'MB', 'GB'][power]}`;
}
