import { createTransport } from 'nodemailer';
import type { Document, Member } from '../records/records.ts';
import type { Letterhead } from '../records/settings.ts';
import { fullName, type Person } from '../records/vocabulary.ts';

export interface EmailJob {
  readonly document: Document;
  readonly pdf: Uint8Array;
  readonly member: Member;
  readonly letterhead: Letterhead;
  readonly sender: Person;
  readonly time: string;
}

/** An .eml file for the operator's own mail program: to the first contact with an address, copied to the rest. */
export async function composeEmail({ document, pdf, member, letterhead, sender, time }: EmailJob): Promise<Uint8Array> {
  const [to, ...cc] = member.contacts.flatMap(({ name, email }) => (email ? { name, address: email } : []));
  const subject = document.name.replace(/\.pdf$/, '');
  const paragraphs = [
    `To ${fullName(member)} (${member.mpid}):`,
    `Attached is ${subject}, issued on ${document.time.slice(0, 10)}. Please read it today: any deadline in it is ` +
      'already running. Please confirm that you have received it.',
    [sender.name, sender.title, letterhead.name].filter(Boolean).join('\n'),
  ];
  // This transport builds the message and connects to nothing.
  const { message } = await createTransport({ streamTransport: true, buffer: true, newline: 'windows' }).sendMail({
    from: letterhead.email ? { name: letterhead.name, address: letterhead.email } : undefined,
    to,
    cc,
    subject,
    date: new Date(time),
    // Outlook then opens it as a draft to send.
    headers: { 'X-Unsent': '1' },
    text: paragraphs.join('\n\n'),
    attachments: [{ filename: document.name, content: Buffer.from(pdf), contentType: 'application/pdf' }],
  });
  return message as Buffer;
}
