// PDF.js only draws the pages. It is given no script sandbox, no layer for links or forms, and no WebAssembly.
import { GlobalWorkerOptions, getDocument, type PDFDocumentLoadingTask } from 'pdfjs-dist';

const ASSETS = new URL('assets/', document.baseURI).href;

GlobalWorkerOptions.workerSrc = `${ASSETS}pdf.worker.min.mjs`;

export function loadPdf(bytes: Uint8Array): PDFDocumentLoadingTask {
  return getDocument({
    // The worker takes over the buffer that it is sent.
    data: bytes.slice(),
    enableXfa: false,
    useWasm: false,
    useWorkerFetch: false,
    wasmUrl: ASSETS,
    cMapUrl: ASSETS,
    standardFontDataUrl: ASSETS,
  });
}
