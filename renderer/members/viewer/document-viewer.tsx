import { type ReactNode, useEffect } from 'react';
import type { Document } from '../../../app/features/membership/records/records.ts';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { createStore, useStore } from '../../api/store.ts';
import { Button } from '../../kit/button.tsx';
import { EmptyState } from '../../kit/notice.tsx';
import { Panel, Scroller } from '../../kit/panel.tsx';
import { PdfView } from './pdf-view.tsx';
import { Sheet } from './sheet.tsx';
import { useLoaded } from './use-loaded.ts';

const MAX_TEXT_BYTES = 2 ** 20;
const MAX_IMAGE_PIXELS = 4_096;

export const shownDocument = createStore<Document | undefined>(undefined);

type Content = { readonly pdf?: Uint8Array; readonly image?: ImageBitmap; readonly text?: string };

/** Shows the chosen document of this member, beside the file. */
export function DocumentViewer({ mpid }: { readonly mpid?: string }): ReactNode {
  const document = useStore(shownDocument);
  const close = (): void => shownDocument.set(undefined);
  useEffect(() => (mpid ? () => shownDocument.set(undefined) : undefined), [mpid]);
  if (!document || document.mpid !== mpid) return null;
  const { id, name } = document;
  const actions = (
    <>
      <Button onPress={async () => saveFile(await call('membership.document', { id }))}>Save</Button>
      <Button onPress={close}>Close</Button>
    </>
  );
  return (
    <Panel title={name} className="document-viewer" actions={actions}>
      <Contents key={id} id={id} />
    </Panel>
  );
}

function Contents({ id }: { readonly id: number }): ReactNode {
  const { value, error } = useLoaded(id, contentOf);
  if (error) return <EmptyState title="It cannot be opened">{error}</EmptyState>;
  if (!value) return <EmptyState title="Opening…">The document is being checked against its hash.</EmptyState>;
  const { pdf, image, text } = value;
  if (pdf) return <PdfView bytes={pdf} />;
  if (image) {
    return (
      <Sheet>
        <canvas ref={(canvas) => paint(canvas, image)} role="img" aria-label="The picture" />
      </Sheet>
    );
  }
  if (text === undefined) {
    return (
      <EmptyState title="Save it to read it">
        The console shows PDF, PNG, JPEG, GIF, WebP and BMP, and plain text up to 1 MB.
      </EmptyState>
    );
  }
  return (
    <Scroller>
      <p className="typed">{text}</p>
    </Scroller>
  );
}

function paint(canvas: HTMLCanvasElement | null, image: ImageBitmap): void {
  if (!canvas) return;
  const scale = Math.min(1, MAX_IMAGE_PIXELS / Math.max(image.width, image.height));
  canvas.width = Math.ceil(image.width * scale);
  canvas.height = Math.ceil(image.height * scale);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
}

/** Judged by the bytes and not the name. Nothing becomes markup, so HTML and SVG show as their source. */
async function contentOf(id: number, signal: AbortSignal): Promise<Content> {
  const bytes = await bytesOf(id);
  signal.throwIfAborted();
  if (new TextDecoder('latin1').decode(bytes.subarray(0, 1_024)).includes('%PDF-')) return { pdf: bytes };
  const image = await createImageBitmap(new Blob([bytes])).catch(() => undefined);
  if (image) return { image };
  return bytes.length <= MAX_TEXT_BYTES && !bytes.includes(0) ? { text: new TextDecoder().decode(bytes) } : {};
}

/** Read to the end even if no longer wanted, since that is what frees the host's copy. */
async function bytesOf(id: number): Promise<Uint8Array<ArrayBuffer>> {
  const { token, size } = await call('membership.openDocument', { id });
  const bytes = new Uint8Array(size);
  for (let offset = 0; offset < size; ) {
    const piece = fromBase64(await call('membership.readDocument', { token, offset }));
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
