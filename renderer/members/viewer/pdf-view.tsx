import type { PDFDocumentProxy } from 'pdfjs-dist';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../api/client.ts';
import { Button } from '../../kit/button.tsx';
import { EmptyState, Notice } from '../../kit/notice.tsx';
import { Sheet } from './sheet.tsx';
import { useLoaded } from './use-loaded.ts';

/** Of a page's longer side, whatever size the file claims. */
const MAX_PIXELS = 4_096;
/** So that dragging the splitter does not redraw at every pixel. */
const WIDTH_STEP = 100;

async function open(bytes: Uint8Array, signal: AbortSignal): Promise<PDFDocumentProxy> {
  const { loadPdf } = await import('./pdf.ts');
  signal.throwIfAborted();
  const task = loadPdf(bytes);
  signal.addEventListener('abort', () => void task.destroy());
  return task.promise;
}

/** One page at a time, so that a scan of any length costs one canvas. */
export function PdfView({ bytes }: { readonly bytes: Uint8Array }): ReactNode {
  const { value: pdf, error } = useLoaded(bytes, open);
  const [number, setNumber] = useState(1);
  if (error) return <EmptyState title="This PDF cannot be shown">{error} Save it to try another program.</EmptyState>;
  if (!pdf) return <EmptyState title="Opening…">The document is being read.</EmptyState>;
  const tools = (
    <>
      <Button disabled={number === 1} onPress={() => setNumber(number - 1)}>
        Previous
      </Button>
      <span aria-live="polite">
        Page {number} of {pdf.numPages}
      </span>
      <Button disabled={number === pdf.numPages} onPress={() => setNumber(number + 1)}>
        Next
      </Button>
    </>
  );
  return (
    <Sheet tools={tools}>
      <Page key={number} pdf={pdf} number={number} />
    </Sheet>
  );
}

function Page({ pdf, number }: { readonly pdf: PDFDocumentProxy; readonly number: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [drawn, setDrawn] = useState<{ text?: string; error?: string }>();
  // Drawn at about the size that it is shown, since shrinking a larger picture loses hyphens and points.
  const [pixels, setPixels] = useState(0);
  useEffect(() => {
    const target = canvas.current;
    if (!target) return undefined;
    target.closest('.sheet')?.scrollTo({ top: 0 });
    const observer = new ResizeObserver(() =>
      setPixels(Math.ceil((1.5 * devicePixelRatio * target.clientWidth) / WIDTH_STEP) * WIDTH_STEP),
    );
    observer.observe(target);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const target = canvas.current;
    if (!target || pixels === 0) return undefined;
    const wanted = new AbortController();
    draw(pdf, number, pixels, target, wanted.signal).then(
      (text) => wanted.signal.aborted || setDrawn({ text }),
      (error: unknown) => wanted.signal.aborted || setDrawn({ error: messageOf(error) }),
    );
    return () => wanted.abort();
  }, [pdf, number, pixels]);
  return (
    <>
      {drawn?.error && <Notice tone="danger">This page cannot be drawn in full: {drawn.error}</Notice>}
      <canvas ref={canvas} role="img" aria-label={`Page ${number}`} aria-busy={!drawn} />
      <p className="visually-hidden">{drawn?.text}</p>
    </>
  );
}

/** Resolves to the page's text, for a screen reader. */
async function draw(
  pdf: PDFDocumentProxy,
  number: number,
  pixels: number,
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
): Promise<string> {
  const page = await pdf.getPage(number);
  signal.throwIfAborted();
  const { width, height } = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({ scale: Math.min(pixels / width, MAX_PIXELS / Math.max(width, height)) });
  canvas.width = viewport.width;
  canvas.height = viewport.height;
  const task = page.render({ canvas, viewport });
  signal.addEventListener('abort', () => task.cancel());
  await task.promise;
  const { items } = await page.getTextContent();
  page.cleanup();
  return items.map((item) => ('str' in item ? item.str + (item.hasEOL ? ' ' : '') : '')).join('');
}
