import { Pdf } from '../../../formats/pdf/pdf.ts';

export function printPaper({
  title,
  text,
  time,
}: Readonly<Record<'title' | 'text' | 'time', string>>): Promise<Uint8Array> {
  return new Pdf({ title, footer: 'DEMO: a fictional document', created: new Date(time) })
    .title(title)
    .paragraph(text)
    .finish();
}
