import { parentPort } from 'node:worker_threads';
import { Pdf } from '../../../formats/pdf/pdf.ts';
import type { PrintJob } from './print.ts';

async function print({ notice, time, isDemo }: PrintJob): Promise<Uint8Array> {
  const { reference, exchange, title, particulars, sections } = notice;
  const issuer = isDemo ? `DEMO: a fictional notice, not issued by ${exchange}` : exchange;
  const pdf = new Pdf({ title: `${title} ${reference}`, footer: `${issuer} · ${reference}`, created: new Date(time) });
  pdf.paragraph(issuer).title(title).facts(particulars);
  for (const [heading, ...paragraphs] of sections) {
    pdf.heading(heading);
    for (const paragraph of paragraphs) pdf.paragraph(paragraph);
  }
  return pdf.finish();
}

parentPort?.on('message', async (job: PrintJob) => parentPort?.postMessage(await print(job)));
