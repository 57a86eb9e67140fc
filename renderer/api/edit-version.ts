// Tells the host which edits the operator had been shown, so that it can refuse to overwrite a later one.

import { useEffect, useState } from 'react';
import { answered, call, editVersion } from './client.ts';
import { keepFresh } from './use-query.ts';

/** A long report in another panel must not hold the version back for ever. */
const LONGEST_WAIT_MS = 3_000;

let shown: number | undefined;
const held = new Set<{ readonly version: number | undefined }>();

function publish(): void {
  const [oldest] = held;
  editVersion.set(oldest?.version ?? shown);
}

/** Follows everyone's edits until the returned function is called. */
export function followEdits(): () => void {
  let isWanted = true;
  const stop = keepFresh(['workspace'], async () => {
    const version = await call('workspace.editVersion').catch(() => shown);
    // The screen shows an edit only once the queries that it set off are back.
    await Promise.race([answered(), new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MS))]);
    if (!isWanted) return;
    shown = version;
    publish();
  });
  return () => {
    isWanted = false;
    shown = undefined;
    stop();
  };
}

/** A form keeps the values that it opened with, so calls carry that moment's version for as long as it is open. */
export function useHeldEditVersion(): void {
  const [hold] = useState(() => ({ version: shown }));
  useEffect(() => {
    held.add(hold);
    publish();
    return () => {
      held.delete(hold);
      publish();
    };
  }, [hold]);
}
