import { useEffect } from 'react';
import type { FileHandle } from '../../app/runtime/files.ts';
import { bridge, call, messageOf } from '../api/client.ts';
import { adoptFiles, openedFiles, pickFiles } from '../api/files.ts';
import { keepFresh } from '../api/use-query.ts';
import { navigate } from '../kit/route.ts';
import { toast } from '../kit/toasts.tsx';

bridge.onMenu((command) => {
  if (command.kind === 'show') navigate(command.screen);
  else void investigate(pickFiles({ title: 'Open files to investigate', multiple: true }));
});

/** Sends files that arrive by drop or from the command line to the Investigate screen. */
export function useIncomingFiles(): void {
  useEffect(() => {
    const listening = new AbortController();
    window.addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault(), listening);
    window.addEventListener('drop', onDrop, listening);
    const stop = keepFresh(['workspace'], () => investigate(call('workspace.takeRequestedFiles')));
    return () => {
      listening.abort();
      stop();
    };
  }, []);
}

function hasFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes('Files') ?? false;
}

function onDrop(event: DragEvent): void {
  // A panel that takes drops of its own has already prevented the default.
  if (event.defaultPrevented || !hasFiles(event)) return;
  event.preventDefault();
  void investigate(adoptFiles([...(event.dataTransfer?.files ?? [])]));
}

async function investigate(arriving: Promise<readonly FileHandle[]>): Promise<void> {
  try {
    const files = await arriving;
    if (files.length === 0) return;
    openedFiles.set(files);
    navigate('investigate');
  } catch (error) {
    toast(messageOf(error), 'danger');
  }
}
