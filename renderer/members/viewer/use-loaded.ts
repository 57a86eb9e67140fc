import { useEffect, useState } from 'react';
import { messageOf } from '../../api/client.ts';

interface Loaded<Value> {
  readonly value?: Value;
  readonly error?: string;
}

/** What `load` gives for `source`. `load` must be a stable function, and its signal aborts once the value is unwanted. */
export function useLoaded<Source, Value>(
  source: Source,
  load: (source: Source, signal: AbortSignal) => Promise<Value>,
): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value> & { readonly source: Source }>();
  useEffect(() => {
    const wanted = new AbortController();
    const settle = (result: Loaded<Value>): void => {
      if (!wanted.signal.aborted) setLoaded({ ...result, source });
    };
    load(source, wanted.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error: messageOf(error) }),
    );
    return () => wanted.abort();
  }, [source, load]);
  return loaded?.source === source ? loaded : {};
}
