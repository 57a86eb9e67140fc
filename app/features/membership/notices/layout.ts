import { Pdf } from '../../../formats/pdf/pdf.ts';
import type { Letterhead } from '../records/settings.ts';
import type { Notice } from './notice.ts';

export interface Printing {
  readonly time: string;
  readonly isDemo: boolean;
}

export interface PrintJob extends Printing {
  readonly notice: Notice;
  /** A preview says so on every page, and is unsigned. */
  readonly isDraft?: boolean;
}

export async function print({ notice, isDraft, ...printing }: PrintJob): Promise<Uint8Array> {
  const { reference, letterhead, title, particulars, sections, signatures } = notice;
  const pdf = onLetterhead(letterhead, title, isDraft ? 'DRAFT, not issued' : reference, printing);
  pdf.title(isDraft ? `DRAFT: ${title}` : title).facts(particulars);
  for (const [heading, ...paragraphs] of sections) {
    pdf.heading(heading);
    for (const paragraph of paragraphs) pdf.paragraph(paragraph);
  }
  return pdf
    .signatures(
      signatures.map(({ capacity, name, title }) => ({
        above: capacity,
        mark: isDraft ? '' : `/s/ ${name}`,
        below: [name, title, letterhead.name].filter(Boolean).join('\n'),
      })),
    )
    .finish();
}

export function onLetterhead(letterhead: Letterhead, title: string, reference: string, printing: Printing): Pdf {
  const { name, department, address, phone, email } = letterhead;
  const issuer = printing.isDemo ? `DEMO: a fictional notice, not issued by ${name}` : name;
  const created = new Date(printing.time);
  const pdf = new Pdf({ title: `${title} ${reference}`, footer: `${reference} · ${issuer}`, created });
  const details = [department, ...address.split(/\r?\n/), phone, email].filter(Boolean).join(' · ');
  return pdf.letterhead(issuer, details);
}
