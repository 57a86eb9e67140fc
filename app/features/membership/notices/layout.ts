import { Pdf } from '../../../formats/pdf/pdf.ts';
import type { Notice } from './wording.ts';

export interface PrintJob {
  readonly notice: Notice;
  readonly time: string;
  readonly isDemo: boolean;
}

export async function print({ notice, time, isDemo }: PrintJob): Promise<Uint8Array> {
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
