import { useEffect } from 'react';
import type { InvestigationView } from '../../app/features/investigation/host/investigation.ts';
import type { InputOf } from '../../app/main/host/api.ts';
import { call, messageOf } from '../api/client.ts';
import { pickFiles } from '../api/files.ts';
import { navigate, type RouteParams, useRoute } from '../kit/route.ts';
import { toast } from '../kit/toasts.tsx';
import { attach, awaited, type Destination } from './cursor.ts';

export type OpenInvestigation = InvestigationView & {
  readonly summary: NonNullable<InvestigationView['summary']>;
  /** The summary is of the part read so far. */
  readonly isReading: boolean;
};

type FilesRequest = InputOf<'investigation.openFiles'>;

/** Shows the investigation whose id is on its way. */
export async function show(opening: Promise<string>, destination?: Destination): Promise<void> {
  try {
    const id = await opening;
    awaited.set(destination && { ...destination, id });
  } catch (error) {
    toast(messageOf(error), 'danger');
  }
}

/** As `show`, and takes out of the address any moment that a link put there. */
export function showInstead(opening: Promise<string>, destination?: Destination): Promise<void> {
  navigate('investigate');
  return show(opening, destination);
}

export function openFiles(request: FilesRequest): Promise<void> {
  return showInstead(call('investigation.openFiles', request));
}

/** Asks for files, and opens them by themselves or with those of `current`. */
export async function chooseFiles(current?: InvestigationView): Promise<void> {
  const files = await pickFiles({ title: 'Open files to investigate', multiple: true });
  if (files.length > 0) await openFiles({ files: [...(current?.chosen ?? []), ...files], ...current?.options });
}

export async function closeInvestigation(): Promise<void> {
  navigate('investigate');
  attach('');
  await call('investigation.close');
}

/** Follows a link from another screen: to a journal `day`, an open `source` or `files`, at a `seq` or a `time`. */
export function useLinkedMoment(): void {
  const { screen, params } = useRoute();
  useEffect(() => {
    if (screen !== 'investigate' || (params.day ?? params.source ?? params.files) === undefined) return;
    const { seq, time, symbol, order, member } = params;
    const text = time ?? order;
    const target =
      seq === undefined ? text && ({ kind: 'text', text } as const) : ({ kind: 'seq', seq: Number(seq) } as const);
    void show(openLinked(params), target ? { target, symbol, order, member } : undefined);
  }, [screen, params]);
}

async function openLinked({ day, source, files = '[]', rulebook }: RouteParams): Promise<string> {
  if (day !== undefined) return call('investigation.openDay', { dayId: Number(day) });
  if (source !== undefined) return call('investigation.join', { id: source });
  return call('investigation.openFiles', { files: JSON.parse(files), rulebook: rulebook as FilesRequest['rulebook'] });
}
